format: 1
name: Heip & Smol 1976
title: On the importance of *Protohydra leuckarti* as a predator of meiobenthic populations
authors: C. Heip and N. Smol
source: 10th European Symposium on Marine Biology, vol. 2, 285-296
question: >-
  Can the spring peak of the copepod *Tachidius discipes* be predicted from its reproductive
  potential and the density of the polyp that eats it?
headline: [table_1, figure_3]

tables:
  table_1_protohydra:
    locator: Table I, Protohydra
    columns:
      t0: &start {quantity: start date, unit: day of year, role: result}
      P0: &first {quantity: start density, unit: per 100 cm², role: result}
      r1: &rise {quantity: rate of the rise, unit: per day, role: result}
      t1: &peak {quantity: peak date, unit: day of year, role: result}
      P1: &height {quantity: peak density, unit: per 100 cm², role: result}
      r2: &fall {quantity: rate of the fall, unit: per day, role: result}
      t2: &end {quantity: end date, unit: day of year, role: result}
      P2: &last {quantity: end density, unit: per 100 cm², role: result}
  table_1_tachidius:
    locator: Table I, Tachidius
    columns: {t0: *start, H0: *first, a1: *rise, t1: *peak, H1: *height, a2: *fall, t2: *end, H2: *last}
  table_2:
    locator: Table II
    columns:
      exponential: {quantity: day of the peak with exponential growth, unit: days, role: result}
      logistic: {quantity: day of the peak with logistic growth, unit: days, role: result}

limits:
  "table_1_*.[PH][01]": &positive {above: 0}
  "model.*": *positive
  "search.*": *positive
  "generation_time.a": *positive
  "eggs": *positive
  "rate_coefficient": *positive
  "temperature.mean": *positive
  "females*": {above: 0, below: 1}
  "table_1_*.[PH]2": {from: 0}

equations:
  Lotka-Volterra: '\frac{dH}{dt} = aH \left(1 - \frac{H}{K}\right) - pHP, \quad \frac{dP}{dt} = -rP + qHP'
  Eq. 3: '\frac{dH}{dt} = aH - m_1 P_0 e^{rt}'
  Eq. 4: 'H_t = H_0 e^{at} - \frac{m_1 P_0}{a - r} (e^{at} - e^{rt})'
  Eqs 5 and 6: 'a = \frac{\ln (p N_e)}{t_G}, \quad t_G = c T^{b}'
  Eq. 8: 'T = T_0 + A \sin (t - \phi)'
  Eq. 10: '\frac{dH}{dt} = aH - \frac{m_1 H}{2 H_1} P_0 e^{rt}'
  Eq. 11: 'H_t = H_0 \exp \left(at - \frac{m_1 P_0}{2 r H_1} (e^{rt} - 1)\right)'
  Types II and III: 'm = \frac{m_1 H}{H + H_1}, \quad m = \frac{m_1}{1 + b (H_1 - H)}'
  Numbers eliminated: 'H_e = H_0 \frac{d}{a} (e^{at} - 1)'

corrections:
  threshold-H1: >-
    H1 is the paper's own threshold density, not half of it. With the printed H1, predation
    exceeds growth from the first day, and eq. 11 cannot have the peak that the paper reports.
  integrated: >-
    The differential equation is integrated with the seasonal a(t), with H1 at the threshold. The
    paper puts a(t) into a solution that holds only for constant a.
  frozen-prey: >-
    Our guess at how Table II was made: dH/dt = 0 solved with H held at H0, a at its value on the
    observed day of the peak, types I and III saturated, and the two kinds of growth swapped (a
    carrying capacity brings a peak forward, but the second printed time is the later). It was
    found by looking at the printed times and uses the observed day, so it counts as calibrated.
  means-of-years: The mean dates are recomputed from the three years, instead of taken as printed.

tolerances:
  regression:
    relative: 0.1
    reason: a regression over fortnightly samples need not pass through its end points, and a week is a tenth of a rise.
  sampling:
    absolute: 7
    reason: half the interval between samples.
  other_series:
    relative: 0.1
    reason: a series read off a figure, or sampled again, is not the authors' own.
  peak_time:
    absolute: 1
    reason: the paper gives the observed peak in whole days.

slots:
  prey_density:
    description: Tachidius discipes per 100 cm², by date.
    x: {name: date, type: date}
    y: {name: density, type: density}
  predator_density:
    description: Protohydra leuckarti per 100 cm², by date.
    x: {name: date, type: date}
    y: {name: density, type: density}
  temperature:
    description: Water temperature in °C, by date.
    x: {name: date, type: date}
    y: {name: temperature, type: number}

findings:
  - claim: eq_11_peaks
    figure: figure_3
    text: >-
      The main model has no peak with the printed H1 = {printed:model.H1}: the prey falls from the
      first day. With the paper's own threshold as H1 it peaks on day
      {computed:table_2.type_i.exponential@threshold-H1}; the observed day is {printed:observed_peak}.
  - claim: H1_not_critical
    figure: critical_parameters
    text: The paper calls H1 and m1 uncritical, but their ratio decides whether there is a peak at all.
  - claim: lag.start@means-of-years
    text: >-
      The prey's mean row in Table I is not the mean of its years. The predator's lag, printed as
      {printed:lag.start} days, is {computed:lag.start@means-of-years} days from the years.
