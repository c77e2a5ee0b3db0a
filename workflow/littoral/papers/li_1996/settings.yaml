seed: {description: Seeds every random draw of this paper., type: integer, minimum: 0}
steps_per_year:
  description: The number of Runge-Kutta steps in a year, in searches and ensembles.
  type: integer
  minimum: 73
  maximum: 3650
spin_up_years: {description: The years that are run first and then dropped., type: integer, minimum: 0, maximum: 50}
ceiling:
  description: The biomass in mg C/m² at which a group is held and its run counts as diverged.
  type: number
  minimum: 1000
  maximum: 1.0e+30
forcing:
  type: object
  additionalProperties: false
  required: [warmest_day, chlorophyll, harmonics, scarcer_food, warmer_year]
  properties:
    warmest_day: {description: The warmest day of the reconstructed year., type: number, minimum: 1, maximum: 365}
    chlorophyll: {description: Chlorophyll a in mg/m² while its slot is empty., type: number, minimum: 0}
    harmonics: {description: How many annual harmonics are kept when a series in a slot is smoothed., type: integer, minimum: 0, maximum: 60}
    scarcer_food: {description: The factor on all food in the forcing "scarcer food". The Sobol indices and the gradient use that forcing., type: number, exclusiveMinimum: 0}
    warmer_year: {description: The degrees added in the forcing "warmer year". It has the same uses., type: number, minimum: -10, maximum: 10}
ensemble:
  description: Other forcings that fit the totals of Table 4, over which the claims are judged.
  type: object
  additionalProperties: false
  required: [draws, within, small_share, food_wave, bacteria_wave, saturation]
  properties:
    draws: {description: How many forcings are drawn and fitted. Those that fit are kept., type: integer, minimum: 0, maximum: 1000}
    within: {description: The largest relative miss of any total that a kept forcing may have., type: number, exclusiveMinimum: 0}
    small_share: {description: The greatest share of Protohydra and turbellarians in the mortality., type: number, minimum: 0, maximum: 1}
    food_wave: {description: The greatest relative amplitude of the annual cycle of detritus and bacteria together., type: number, minimum: 0, maximum: 0.5}
    bacteria_wave: {description: The greatest relative amplitude of a further cycle of the bacteria alone., type: number, minimum: 0, maximum: 0.5}
    saturation:
      description: Food is limiting in every eighth forcing. These are the least and the greatest share of their appetite that the nematodes then satisfy.
      type: array
      minItems: 2
      maxItems: 2
      items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
search:
  type: object
  additionalProperties: false
  required: [size, round_size, keep]
  properties:
    size: {description: A factor on the paper's numbers of calibration runs., type: number, exclusiveMinimum: 0}
    round_size: {description: The number of runs in each round of a search., type: integer, minimum: 10, maximum: 5000}
    keep: {description: How many of the best runs a search keeps. Their extremes are its calibrated ranges., type: integer, minimum: 4}
twin:
  type: object
  additionalProperties: false
  required: [replicates, noise]
  properties:
    replicates: {description: How many times the calibration is tried on noisy samples of a known model., type: integer, minimum: 1}
    noise: {description: The standard deviation of the log of a simulated sample., type: number, exclusiveMinimum: 0}
sensitivity:
  type: object
  additionalProperties: false
  required: [size, sobol_samples, seeds]
  properties:
    size: {description: A factor on the paper's number of runs for each band of Fig. 8., type: number, exclusiveMinimum: 0}
    seeds: {description: The number of other seeds on which the output ranges are compared., type: integer, minimum: 0}
    sobol_samples:
      description: The number of base samples for the Sobol indices. Each costs five runs under each forcing.
      enum: [32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384]
gradient:
  description: The macrobenthos at the mouth and upstream, as multiples of that at the study site.
  type: array
  minItems: 2
  maxItems: 2
  prefixItems:
    - {type: number, exclusiveMinimum: 0, maximum: 1}
    - {type: number, exclusiveMinimum: 1}
criteria:
  type: object
  additionalProperties: false
  required: [alike, recovered, validated]
  properties:
    alike: {description: Values within this factor count as the same., type: number, minimum: 1}
    recovered:
      description: The share of its uncertainty that a recovered parameter may keep.
      type: number
      exclusiveMinimum: 0
      maximum: 1
    validated:
      description: The share of the later samples that must lie within the output ranges.
      type: number
      minimum: 0
      maximum: 1
scenarios:
  description: Runs with a changed environment or changed parameters.
  type: array
  uniqueNames: true
  items:
    type: object
    additionalProperties: false
    required: [name]
    properties:
      name: {description: The scenario's label in tables and figures., type: string, minLength: 1, maxLength: 60, not: {const: unchanged}}
      warming: {description: Degrees added to the temperature., type: number, minimum: -30, maximum: 30}
      scale:
        description: Factors on drivers, named as the slots are.
        type: object
        propertyNames: {enum: [detritus, bacteria, chlorophyll, protohydra, turbellaria, polychaetes, epibenthos]}
        additionalProperties: {type: number, minimum: 0}
      parameters:
        description: Values in place of the best fit, under Table 2's symbols, such as CIR or LR(1).
        type: object
        propertyNames:
          description: Write a symbol as Table 2 does, such as CIR or LR(1).
          pattern: '^(BACDTB|MPR|PMAR|CIR|HCIRF|(Q10|LR|FAE|GR|PEXP)\([1-4]\)|PATH\([1-8]\))$'
        patternProperties: {'^(Q10|HCIRF)': {type: number, exclusiveMinimum: 0}}
        additionalProperties: {type: number, minimum: 0}
