format: 1
name: Li et al. 1996
title: A model of nematode dynamics in the Westerschelde Estuary
authors: J. Li, M. Vincx and P. M. J. Herman
source: Ecological Modelling 90, 271-284
question: What sets the biomass of four nematode feeding groups, and what moves it through the year - food, temperature or predators?
headline: [table_4, figure_5]

tables:
  table_2:
    locator: Table 2
    columns:
      best: {quantity: best fit, role: result}
      calibrated: {quantity: calibrated range, role: result}
      initial: {quantity: initial range, role: exact}
    rows:
      bacdtb: {unit: mg C/cell}
      mpr: {unit: mg C/mg chlorophyll/hour}
      pmar: &daily {unit: per day}
      cir: *daily
      hcirf: &carbon {unit: mg C/m²}
      lr_1: *daily
      lr_2: *daily
      lr_3: *daily
      lr_4: *daily
      pexp_1: *carbon
      pexp_2: *carbon
      pexp_3: *carbon
      pexp_4: *carbon
  table_4:
    locator: Table 4
    columns:
      1A: &result {role: result}
      1B: *result
      2A: *result
      2B: *result
      total: *result
    # The paper gives the two efficiencies per day too, but they are plain ratios.
    rows:
      biomass: *carbon
      consumption: &flux {unit: mg C/m²/day}
      consumption_rate: &rate {unit: "% per day"}
      assimilation: *flux
      defecation: *flux
      assimilation_rate: *rate
      assimilation_efficiency: {unit: "%"}
      loss: *flux
      loss_rate: *rate
      production_efficiency: {unit: "%"}
      predation_death: *flux
      predation_mortality: *rate

limits:
  "table_2.*.best": &positive {above: 0}
  "table_2.*.max": *positive
  "table_4.*": *positive
  "runs.*": *positive
  "years": *positive
  "detritus_ratio": *positive
  "sampling.*": *positive

equations:
  Eq. 1: '\frac{d \text{NEM}}{dt} = C \cdot \text{MAE} - \text{LOSS} - \text{PD}'
  Eq. 2: 'C = \text{NEM} \cdot \text{CIR} \cdot \frac{F}{F + \text{HCIRF}} \cdot Q_{10}^{(T-20)/10}'
  Eq. 3: '\text{MAE} = \sum \frac{\text{FAE} \cdot F}{\text{SF}}'
  Eq. 4: '\text{LOSS} = \text{NEM} \cdot \text{LR} \cdot Q_{10}^{(T-20)/10}'
  Eq. 5, as printed: '\text{PD} = \text{PRED} \cdot \text{GR} \cdot e^{-\text{PEXP} / \text{NEM}} \cdot Q_{10}^{(T-20)/10}'
  Eq. 5, corrected: '\text{PD} = \text{NEM} \cdot \text{PRED} \cdot \text{GR} \cdot e^{-\text{PEXP} / \text{NEM}} \cdot Q_{10}^{(T-20)/10}'
  Eqs 6 and 7: 'y = y_0 + A \sin \left(2 \pi \left(\frac{t}{365} - \phi\right)\right)'

corrections:
  factor-NEM: >-
    Eq. 5 is multiplied by the biomass NEM. As printed, the predators take no more from a large
    stock than from a middling one, so a group either collapses or explodes. In Table 4 it is the
    mortality, not the deaths, that is the same multiple of exp(−PEXP/NEM) in all four groups.

tolerances:
  reconstructed_forcing:
    relative: 0.15
    reason: our smooth year with constant predators stands in for the measured one, which is not printed.
  constant_food:
    absolute: 1.5
    reason: >-
      an efficiency depends on the mix of foods alone. Ours is constant, and the paper's varied by
      about this much.

slots:
  temperature:
    description: Temperature in °C, by date.
    x: &date {name: date, type: date}
    y: {name: temperature, type: number}
  detritus:
    description: Particulate organic carbon in mg C/m², by date.
    x: *date
    y: {name: detritus, type: density}
  bacteria:
    description: Bacteria in cells/m², by date.
    x: *date
    y: {name: bacteria, type: density}
  chlorophyll:
    description: Chlorophyll a in mg/m², by date.
    x: *date
    y: {name: chlorophyll, type: density}
  protohydra:
    description: Protohydra by date, in the unit that GR(1) turns into a daily mortality.
    x: *date
    y: {name: protohydra, type: density}
  turbellaria:
    description: Turbellarians by date, in the unit that GR(2) turns into a daily mortality.
    x: *date
    y: {name: turbellaria, type: density}
  polychaetes:
    description: Polychaetes by date, in the unit that GR(3) turns into a daily mortality.
    x: *date
    y: {name: polychaetes, type: density}
  epibenthos:
    description: Epibenthos by date, in the unit that GR(4) turns into a daily mortality.
    x: *date
    y: {name: epibenthos, type: density}
  biomass_1a:
    description: Selective deposit feeders in mg C/m², by date. The four biomass slots go together.
    x: *date
    y: {name: 1A, type: density}
  biomass_1b:
    description: Non-selective deposit feeders in mg C/m², by date.
    x: *date
    y: {name: 1B, type: density}
  biomass_2a:
    description: Epigrowth feeders in mg C/m², by date.
    x: *date
    y: {name: 2A, type: density}
  biomass_2b:
    description: Omnivores and predators in mg C/m², by date.
    x: *date
    y: {name: 2B, type: density}

findings:
  - claim: table_4.biomass.2B@factor-NEM
    figure: figure_5
    text: >-
      Eq. 5 as printed cannot give Table 4; it lacks a factor. With the factor, the four groups
      average {computed:table_4.biomass.1A@factor-NEM}, {computed:table_4.biomass.1B@factor-NEM},
      {computed:table_4.biomass.2A@factor-NEM} and {computed:table_4.biomass.2B@factor-NEM} mg C/m²
      (printed: {printed:table_4.biomass.1A}, {printed:table_4.biomass.1B},
      {printed:table_4.biomass.2A} and {printed:table_4.biomass.2B}), with a forcing fitted to the totals alone.
  - claim: over_food.predators@factor-NEM
    figure: sensitivity_by_forcing
    text: >-
      Within the paper's calibrated ranges predators matter more than food, over the four groups
      and under every forcing that we tried. Temperature does not.
  - claim: gradient_stability@factor-NEM
    figure: predator_gradient
    text: >-
      With less macrobenthos the stock rises, as the paper says, but it varies more in time, not less.
