# Our choices. Printed numbers are in data/. littoral's manual describes every key (config.md).
#
# A slot takes a series that the paper does not print: a path, or a mapping such as
#   temperature: {file: station.xlsx, x: Date, y: Temp, where: {Station: 9}}
#   prey_density: {file: scans/figure_1.yaml, series: prey}
format: 1
shards: 2 # jobs that share each paper's ensembles, choices and wrong models; no result depends on it

papers:
  heip_smol_1976:
    seed: 1976
    temperature_period: 360 # days; 360 reads the argument of the sine in eq. 8 as degrees
    days: 100 # from the predator's start to the end of the mean peak
    capacity: 3000 # K is not printed; this is just above the highest peak
    window: 3 # samples in the running mean
    spring_ends: 200 # later peaks are not those of Table I
    cycles: # an illustration of the Lotka-Volterra equations
      days: 900
      prey_equilibrium: 250
    criteria: # what the text's words are taken to mean
      days: 14 # "the same time": one interval between samples
      density_factor: 2 # "proportional", "fairly realistic"
      parameter_factor: 2 # "not critical", "broad limits"
    slots:
      prey_density:
      predator_density:
      temperature:

  heip_1977:
    seed: 1977
    criteria:
      alike: 1.3 # "nearly the same"; even identical species would often fail a tighter limit
      linear: 0.95 # "nearly linear"
      large_change: 0.5 # "robust against large changes"
    slots:
      division_times:
      tachidius_rates:
      paronychocamptus_rates:
      oncholaimus_rates:

  ursin_1974:
    seed: 1974
    wrong_models: 40 # drawn at random; few, since the rival shapes are the stronger test
    shapes: # naming another curve here moves the printed points onto its best fit
      ingestion: printed
      preference: printed
    criteria:
      alike: 1.2 # "independent of", "constant"
      negligible: 0.1 # "almost negligible"
      sound: 0.25 # "a sound estimation"
    slots:
      starved_fluviatilis:
      fed_fluviatilis:
      fed_angstii:
      fed_eccentricus:
      fed_centric:
      pseudocalanus_preference:
      pseudocalanus_ingestion:

  li_1996:
    seed: 1996
    wrong_models: 84 # with two more for each of the 33 parameters they make 150, which run as one batch
    steps_per_year: 75 # in searches and ensembles; Table 4 and Fig. 5 are run daily
    spin_up_years: 1 # dropped, because the paper prints no starting biomass
    ceiling: 1.0e+6 # mg C/m²; a run that gets here has diverged
    forcing: # what is assumed, not fitted
      warmest_day: 213 # as in the estuary's water (NIOZ monitoring, 1995-2004)
      chlorophyll: 100 # mg/m²; beside the printed amount of detritus it hardly matters
      harmonics: 12 # how many annual harmonics are kept of a series in a slot
      scarcer_food: 0.001 # the factor on all food in one alternative forcing
      warmer_year: 2 # degrees added in another; both test the Sobol indices and the gradient
    ensemble: # other forcings, over which the conclusions are judged
      draws: 56
      within: 0.25 # how far a draw may miss each of Table 4's 36 totals; our own forcing misses one by 22%
      small_share: 0.4 # the macrobenthos stays the main predator, as the paper says
      food_wave: 0.3
      bacteria_wave: 0.45 # about what gives the printed range of the assimilation efficiency
      saturation: [0.8, 0.98] # food is limiting in every eighth draw; Table 4 refutes those draws
    search:
      size: 1 # a factor on the paper's numbers of runs
      round_size: 400
      keep: 100
    twin:
      replicates: 3
      noise: 0.1 # standard deviation of the log of a sample
    sensitivity:
      size: 1 # a factor on the paper's 200 runs
      sobol_samples: 256
      seeds: 10 # other seeds on which the output ranges are compared
    gradient: [0.85, 1.5] # the macrobenthos at the mouth and upstream, as multiples of the fitted amount
    criteria:
      alike: 1.2 # "no difference", "steady", "negligible"
      recovered: 0.5 # a parameter is recovered if its uncertainty is at least halved
      validated: 0.8 # the share of later samples that must lie within the output ranges
    scenarios: # add your own as {name, warming, scale: {driver: factor}, parameters: {symbol: value}}
      - {name: 2 °C warmer, warming: 2}
      - {name: a tenth more macrobenthos, scale: {polychaetes: 1.1, epibenthos: 1.1}}
    slots:
      temperature:
      detritus:
      bacteria:
      chlorophyll:
      protohydra:
      turbellaria:
      polychaetes:
      epibenthos:
      biomass_1a:
      biomass_1b:
      biomass_2a:
      biomass_2b:

  flynn_pereira:
    seed: 1080
    runs: 10000 # of each scenario, and three times that of scenario 4
    extinction_threshold: 1 # per 50 g of algae; the map itself never reaches zero
    sweep:
      levels: 11
      runs: 600
    matching_starts: 6
    wrong_models: 60
    criteria:
      alike: 1.2 # "similar", "close"
      lead: 0.1 # "alternating dominance": each genus leads for this share of each cycle
      matched: 0.02
      rivals_fitted: true # a wrong model's K is fitted to the field's means
    scenarios: # add your own with name, lowest_noise, and lists such as growth_rate or capacity
      - {name: Scenario 3 without seasons, lowest_noise: 0.2, amplitude: [0, 0, 0]}
    slots:
      hyale_nigra_counts:
      caprella_danilevskii_counts:
      caprella_penantis_counts:
      hyale_nigra_growth:
      caprella_danilevskii_growth:
      caprella_penantis_growth:
