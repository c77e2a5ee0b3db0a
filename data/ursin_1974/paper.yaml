format: 1
name: Ursin 1974
title: Search rate and food size preference in two copepods
authors: E. Ursin
source: ICES C.M.1974/L:23
question: Can a copepod's rate of search and its preference for prey sizes be estimated from published feeding experiments?
headline: [table_1, table_2, figure_3]

tables:
  table_1:
    locator: Table 1
    columns:
      cells: {quantity: food concentration, unit: cells/ml, role: exact}
      concentration: {quantity: food concentration, unit: g/ml, role: result}
      dN_dt: {quantity: ingestion read off Frost's curve, unit: cells/hour, role: result}
      dR_dt: {quantity: ingestion by weight, unit: g/hour, role: result}
      fh: {quantity: f·h, unit: g^(1/3)/hour, role: result}
      f: {quantity: feeding level by iteration, role: result}
      qG: {quantity: q·G, unit: ml/g, role: result}
      f_calc: {quantity: feeding level from the parameters, role: result}
      dN_dt_calc: {quantity: ingestion from the parameters, unit: cells/hour, role: result}
  table_2: # its first critical concentration is left blank in print
    locator: Table 2
    columns:
      critical_cells: {quantity: critical concentration, unit: cells/ml, role: result}
      ingestion: {quantity: ingestion at the critical concentration, unit: cells/hour, role: result}
      weight: {quantity: cell weight, unit: g}
      qG: {quantity: q·G, unit: ml/g, role: result}
      log_ratio: {quantity: log of the size ratio, role: result}
      G_obs: {quantity: observed preference, role: result}
      G_calc: {quantity: calculated preference, role: result}
      critical_food: {quantity: critical effective food, unit: g/m³, role: result}

limits:
  "table_[12].*": &positive {above: 0}
  "calanus.*": *positive
  "pseudocalanus.*": *positive
  "*.delta": *positive
  "larger_prey": *positive
  "*.critical_level": {above: 0, below: 1}

equations:
  Eq. 1: 'G_{ij} = \exp \left(-\frac{(\ln (w_i / w_j) - \eta_i)^2}{2 \delta_i^2}\right)'
  Eq. 2: '\varphi_i = \sum_j G_{ij} w_j N_j'
  Eq. 3: '\frac{dV_i}{dt} = q_i \left(\frac{dR_i}{dt}\right)_{\max}'
  Eq. 4: 'f_i = \frac{\varphi_i / V}{\varphi_i / V + 1 / q_i}'
  Eq. 5: '\frac{dR_i}{dt} = f_i h_i w_i^{2/3}'
  Eq. 6: '\frac{1}{G_{ij} q_i} = \frac{1 - f_i}{f_i} w_j \frac{N_j}{V}'

corrections:
  least-squares: >-
    The preference curve is fitted to the four points instead of guessed. Its errors are so large
    that this neither supports the guess nor refutes it.
  exponent-misprint: >-
    The last dR/dt of Table 1 has its power of ten one too high. The column before it and the
    column after it both follow from a tenth of the printed value.

tolerances:
  other_series:
    relative: 0.1
    reason: the paper read its values off drawn curves, and the user's points are read or measured again.

slots:
  starved_fluviatilis:
    description: Cells of Thalassiosira fluviatilis eaten in an hour by hungry Calanus, by cells per ml.
    x: &cells {name: cells, type: density}
    y: &eaten {name: eaten, type: density}
  fed_fluviatilis:
    description: Cells of Thalassiosira fluviatilis eaten in an hour by well-fed Calanus, by cells per ml.
    x: *cells
    y: *eaten
  fed_angstii:
    description: Cells of Coscinodiscus angstii eaten in an hour by well-fed Calanus, by cells per ml.
    x: *cells
    y: *eaten
  fed_eccentricus:
    description: Cells of Coscinodiscus eccentricus eaten in an hour by well-fed Calanus, by cells per ml.
    x: *cells
    y: *eaten
  fed_centric:
    description: Cells of Centric sp. eaten in an hour by well-fed Calanus, by cells per ml.
    x: *cells
    y: *eaten
  pseudocalanus_preference:
    description: q·G of Pseudocalanus in m³/g, by the ratio of its weight to the prey's.
    x: {name: ratio, type: density}
    y: {name: qG, type: density}
  pseudocalanus_ingestion:
    description: The daily ration of Pseudocalanus over w^(2/3), in g^(1/3), by effective food in g/m³.
    x: {name: food, type: density}
    y: {name: ration, type: density}

findings:
  - claim: calanus.eta@least-squares
    figure: preference_uncertainty
    text: >-
      The tables follow, but four points cannot fix the preference curve. Least squares gives
      η = {computed:calanus.eta@least-squares} and δ = {computed:calanus.delta@least-squares}, against the author's guess of
      {printed:calanus.eta} and {printed:calanus.delta}, and both lie in one long valley.
  - claim: table_1.5.f
    figure: figure_2
    text: The iteration gives a feeding level of {computed:table_1.5.f} (printed {printed:table_1.5.f}).
  - claim: table_1.5.dR_dt
    text: The last dR/dt of Table 1, {printed:table_1.5.dR_dt}, has its power of ten one too high; we get {computed:table_1.5.dR_dt}.
