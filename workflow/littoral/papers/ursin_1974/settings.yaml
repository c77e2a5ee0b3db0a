criteria:
  type: object
  additionalProperties: false
  required: [alike, negligible, sound]
  properties:
    alike: {description: Values within this factor count as the same., type: number, minimum: 1}
    negligible: {description: "A preference below this is almost negligible, which also bounds the fifth point of Fig. 3.", type: number, minimum: 0, maximum: 1}
    sound:
      description: An estimate is sound if the standard errors of η and δ are below this share of δ.
      type: number
      exclusiveMinimum: 0
