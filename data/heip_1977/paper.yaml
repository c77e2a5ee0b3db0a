format: 1
name: Heip 1977
title: On the evolution of reproductive potentials in a brackish water meiobenthic community
authors: C. Heip
source: Mikrofauna Meeresboden 61, 105-112
question: How do realised and intrinsic rates of increase compare among species, and how do they follow temperature?
headline: [table_1, table_2, figure_1]
uses: [heip_smol_1976]

tables:
  table_1:
    locator: Table 1
    columns:
      r: {quantity: realised rate, unit: per day, role: result}
      t2: {quantity: doubling time, unit: days, role: result}
  table_2:
    locator: Table 2
    columns:
      temperature: {unit: °C, role: exact}
      observed: {quantity: observed division time, unit: days}
      calculated: {quantity: calculated division time, unit: days, role: result}
      rm: {quantity: intrinsic rate, unit: per day, role: result}
      t2: {quantity: doubling time, unit: days, role: result}

limits:
  "table_[12].*": &positive {above: 0}
  "division.a": *positive
  "mean_temperature": *positive
  oncholaimus.females: {above: 0, below: 100}

equations:
  Eq. 1: '\frac{dN}{dt} = r_m N, \quad t_2 = \frac{\ln 2}{r}'
  Eq. 2: 'r_m = \frac{1}{T_1} \ln (p N_e)'
  Eq. 3: 'D = a T^{b}, \quad r_m = \frac{\ln 2}{D}'
  Competition: '\alpha_{ij} = \frac{a_{ij}}{a_{ii}}, \quad \beta_{ij} = \frac{a_{ij}}{a_{jj}}'

corrections:
  rounded-rate: >-
    The doubling time is computed from the rate after rounding it to three decimals. By definition
    it equals the division time.

tolerances:
  fourth_year:
    absolute: 0.003
    reason: >-
      Heip & Smol cover three of the four years. Their yearly rates scatter by about 0.006, and a
      fourth year two such deviations away moves the mean by this much.
  other_series:
    relative: 0.1
    reason: a series read off a figure, or measured again, is not the author's own.

slots:
  division_times:
    description: Days between divisions of Protohydra leuckarti, by temperature in °C.
    x: &temperature {name: temperature, type: number}
    y: {name: days, type: density}
  tachidius_rates:
    description: The intrinsic rate per day of Tachidius discipes, by temperature in °C.
    x: *temperature
    y: &rate {name: rate, type: number}
  paronychocamptus_rates:
    description: The intrinsic rate per day of Paronychocamptus nanus, by temperature in °C.
    x: *temperature
    y: *rate
  oncholaimus_rates:
    description: The intrinsic rate per day of Oncholaimus oxyuris, by temperature in °C.
    x: *temperature
    y: *rate

findings:
  - claim: division.b
    figure: division_time
    text: >-
      The division law follows from the three observed times: we get an exponent of
      {computed:division.b} and a coefficient of {computed:division.a} (printed: {printed:division.b}
      and {printed:division.a}).
  - claim: table_2.1.t2
    text: >-
      The doubling time in the coldest row of Table 2, {printed:table_2.1.t2} days, comes from a
      rounded rate. It should be {computed:table_2.1.t2}.
  - claim: tachidius.slope
    figure: figure_1
    text: >-
      The line for *Tachidius* agrees with the life history in Heip & Smol, which gives a slope of
      {computed:tachidius.slope} (printed: {printed:tachidius.slope}).
