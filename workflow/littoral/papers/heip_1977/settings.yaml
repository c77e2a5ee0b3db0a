criteria:
  type: object
  additionalProperties: false
  required: [alike, linear, large_change]
  properties:
    alike: {description: Rates within this factor count as nearly the same., type: number, minimum: 1}
    linear:
      description: The share of variance that a line must explain to count as nearly linear.
      type: number
      minimum: 0
      maximum: 1
    large_change:
      description: The share by which the eggs and the temperature exponent are lowered and raised.
      type: number
      exclusiveMinimum: 0
      maximum: 0.9
