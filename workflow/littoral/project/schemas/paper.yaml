type: object
additionalProperties: false
required: [format, name, title, authors, question]
properties:
  format: {description: The version of this file's format., const: 1}
  name: {description: The paper's short name., type: string}
  title: {description: The paper's title., type: string}
  authors: {description: The paper's authors., type: string}
  source: {description: Where the paper appeared., type: string}
  question: {description: What the paper asks., type: string}
  headline:
    description: The steps whose artefacts come first.
    type: array
    items: {type: string}
  uses:
    description: Other papers whose printed numbers the judge steps may read.
    type: array
    items: {type: string}
  tables:
    description: The printed tables, each under the name of its CSV file.
    type: object
    propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [locator, columns]
      properties:
        locator: {description: The table's place in the paper., type: string}
        columns: {$ref: "#/$defs/meanings"}
        rows: {$ref: "#/$defs/meanings"}
  limits:
    description: What the models can take, under a printed number's id; * stands for any text.
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        above: {type: number}
        below: {type: number}
        from: {type: number}
        to: {type: number}
  equations:
    description: LaTeX for each equation, under its label.
    type: object
    additionalProperties: {type: string}
  corrections:
    description: The reason for each correction, under its name.
    type: object
    additionalProperties: {type: string, minLength: 1}
  tolerances:
    description: Tolerances wider than rounding, each with its reason.
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [reason]
      minProperties: 2
      maxProperties: 2
      properties:
        reason: {type: string, minLength: 1}
        relative: {type: number, exclusiveMinimum: 0}
        absolute: {type: number, exclusiveMinimum: 0}
  slots:
    description: The series that a user can plug in.
    type: object
    propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [description, x, y]
      properties:
        description: {type: string}
        x: {$ref: "#/$defs/axis"}
        y: {$ref: "#/$defs/axis"}
  findings:
    description: What matters most, in plain words; the first goes on the report's first page.
    type: array
    items:
      type: object
      additionalProperties: false
      required: [text, claim]
      properties:
        text: {type: string}
        claim: {description: "The claim's id, then @ and its reading if corrected.", type: string}
        figure: {description: The plot step that shows it., type: string}
$defs:
  meanings:
    type: object
    propertyNames: {type: string}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        quantity: {type: string}
        unit: {type: string}
        role: {enum: [input, exact, result]}
  axis:
    type: object
    additionalProperties: false
    required: [name, type]
    properties:
      name: {description: The column's default name., type: string}
      type: {enum: [number, density, date]}
