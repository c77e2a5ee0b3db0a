seed: {description: Seeds every random draw of this paper., type: integer, minimum: 0}
runs: {description: "The number of runs of each scenario with the text's r. Scenario 4 gets three times as many. With Table 1's r, a scenario gets at most 1,000.", type: integer, minimum: 10}
extinction_threshold:
  description: The density per 50 g of algae below which a species counts as extinct. The map itself never reaches zero.
  type: number
  exclusiveMinimum: 0
sweep:
  type: object
  additionalProperties: false
  required: [levels, runs]
  properties:
    levels: {description: The number of levels of noise from none to the most., type: integer, minimum: 2}
    runs: {description: The number of runs at each level., type: integer, minimum: 10}
matching_starts: {description: From how many random starting points α and K are matched to the means and peaks., type: integer, minimum: 1, maximum: 200}
criteria:
  type: object
  additionalProperties: false
  required: [alike, lead, matched]
  properties:
    alike: {description: Values within this factor count as similar., type: number, minimum: 1}
    lead:
      description: Dominance alternates if each genus is the most abundant on at least this share of the days of each 180-day cycle.
      type: number
      minimum: 0
      maximum: 0.5
    matched: {description: The misfit below which means and peaks count as matched., type: number, exclusiveMinimum: 0}
    rivals_fitted: {description: Whether the K of each wrong model is fitted to the field's means. It is by default., type: boolean}
scenarios:
  description: Ensembles of the corrected model with other noise or parameters. Lists go by species, as in Table 1.
  type: array
  uniqueNames: true
  maxItems: 20
  items:
    type: object
    additionalProperties: false
    required: [name]
    properties:
      name: {description: "The scenario's label. The labels 1 to 4 are taken by the paper's own.", type: string, minLength: 1, maxLength: 40, not: {enum: ["1", "2", "3", "4"]}}
      lowest_noise: {description: The least daily factor ε on the capacities. It is uniform between this and 1., type: number, minimum: 0, maximum: 1}
      growth_rate:
        description: The growth rate r per day.
        <<: &three {type: array, minItems: 3, maxItems: 3}
        items: {type: number, exclusiveMinimum: 0, maximum: 10}
      capacity: {description: The mean carrying capacity K per 50 g of algae., <<: *three, items: {type: number, exclusiveMinimum: 0}}
      amplitude: {description: The amplitude k of the capacity's cycle as a share of K., <<: *three, items: {type: number, minimum: 0, exclusiveMaximum: 1}}
      period: {description: The length c of that cycle in days., <<: *three, items: {type: number, exclusiveMinimum: 0}}
      phase: {description: "The delay of that cycle as a share of its length: 0 gives a cosine, and 0.25 a sine.", <<: *three, items: {type: number}}
      competition:
        description: The coefficients α as three rows. A row has the effects on one species, with 1 for its effect on itself.
        <<: *three
        prefixItems:
          - {<<: *three, prefixItems: [{const: 1}, &alpha {type: number, minimum: 0}, *alpha]}
          - {<<: *three, prefixItems: [*alpha, {const: 1}, *alpha]}
          - {<<: *three, prefixItems: [*alpha, *alpha, {const: 1}]}
