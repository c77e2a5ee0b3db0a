format: 1
name: Flynn & Pereira
title: >-
  Ecological model of competitive interaction among three species of amphipods associated to
  *Bryocladia thrysigera* (J. Agardh) and extreme environmental stress effects
authors: M. N. Flynn and W. R. L. S. Pereira
question: Can competition with cyclic carrying capacities explain three amphipods' changing dominance, and which of them outlasts extreme stress?
headline: [table_1, figure_4]

tables:
  # The paper prints each species as a pair of columns; here it is a row. The values are
  # the ones put into the model, so they are exact.
  table_1:
    locator: Table 1
    columns:
      r: {quantity: growth rate r, unit: per day, role: exact}
      K: {quantity: carrying capacity K, unit: per 50 g algae, role: exact}
      alpha_first: {quantity: α of the first other species, role: exact}
      alpha_second: {quantity: α of the second other species, role: exact}
      k: {quantity: amplitude k, unit: "% of K", role: exact}
      c: {quantity: period c, unit: days, role: exact}

limits:
  "table_1.*.[rKc]": &positive {above: 0}
  "field_mean.*": *positive
  "logistic.*": *positive
  "start": *positive
  "days": *positive
  "year": *positive
  "rate.*": *positive
  "table_1.*.k": {from: 0, below: 100}
  "table_1.*.alpha_*": {from: 0}
  "lowest_noise.*": {from: 0, to: 1}

equations:
  Ricker competition: 'N_{i,t+1} = N_{i,t} \exp \left[r_i \left(1 - \frac{N_{i,t} + \sum_{j \ne i} \alpha_{ij} N_{j,t}}{K_{i,t} \, \epsilon_{i,t}}\right)\right]'
  Capacity of Hyale: 'K_{1,t} = K_1 + k_1 \sin \frac{2 \pi t}{c_1}'
  Capacity of Caprella: 'K_{i,t} = K_i + k_i \cos \frac{2 \pi t}{c_i}'
  Logistic growth: 'N = \frac{K}{1 + (K / N_0 - 1) e^{-rt}}'
  MacArthur-Levins: '\alpha_{ij} = \frac{\sum_h p_{ih} p_{jh}}{\sum_h p_{ih}^2}'

corrections:
  r-of-text: >-
    The growth rate is the one that the text says was used. Table 1 prints ten times as much, and
    with that the species expected to be most abundant is nearly absent.
  opposite-phase: >-
    With the text's r, the capacity of Hyale follows a negative cosine. The text wants it opposite
    to the others, but the printed sine is only a quarter of a cycle from their cosine.
  field-counts: The field's statistic is computed from the counts in the slots, not from the model.

tolerances:
  field_mean:
    relative: 0.16
    reason: about the standard error of a mean of twelve monthly counts that swing by four fifths.
  field_correlation:
    absolute: 0.25
    reason: about the standard error of a correlation of this size from twelve monthly counts.
  other_series:
    relative: 0.1
    reason: a series read off a figure, or sampled again, is not the authors' own.

slots:
  hyale_nigra_counts:
    description: Hyale nigra per 50 g of algae through a year, by date. The three count slots go together.
    x: &date {name: date, type: date}
    y: &density {name: density, type: density}
  caprella_danilevskii_counts:
    description: Caprella danilevskii per 50 g of algae through a year, by date.
    x: *date
    y: *density
  caprella_penantis_counts:
    description: Caprella penantis per 50 g of algae through a year, by date.
    x: *date
    y: *density
  hyale_nigra_growth:
    description: Hyale nigra per 50 g of algae during one rise, by date.
    x: *date
    y: *density
  caprella_danilevskii_growth:
    description: Caprella danilevskii per 50 g of algae during one rise, by date.
    x: *date
    y: *density
  caprella_penantis_growth:
    description: Caprella penantis per 50 g of algae during one rise, by date.
    x: *date
    y: *density

findings:
  - claim: table_1.hyale_nigra.r
    figure: figure_4
    text: >-
      Table 1's growth rate, {printed:table_1.hyale_nigra.r}, is a misprint of the text's
      {printed:rate.model}. As printed, *Hyale nigra* is nearly absent on most days and averages
      {computed:field_mean.hyale_nigra}; corrected, it averages
      {computed:field_mean.hyale_nigra@r-of-text} (the field: {printed:field_mean.hyale_nigra}).
  - claim: opposite_capacity
    text: >-
      The capacity of *Hyale nigra* is not opposite to the others, as the text says, but a quarter
      of a cycle away. Made truly opposite, the species no longer takes its turn in the lead.
  - claim: hyale_longest@r-of-text
    figure: survival
    text: >-
      Under extreme noise *Caprella penantis* does go first, but by little, and *Hyale nigra* does
      not clearly outlast *Caprella danilevskii*.
