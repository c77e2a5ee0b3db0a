# Each paper adds its own keys under `papers`, from the settings.yaml beside its code.
type: object
additionalProperties: false
required: [format, shards, papers]
properties:
  format:
    description: The version of this file's format.
    const: 1
  shards:
    description: The number of jobs that share each paper's ensembles, choices and wrong models. No result depends on it.
    type: integer
    minimum: 1
    maximum: 1000
  own_results:
    description: Files of your own in results/, which the audit passes over. In each path, * stands for any text.
    type: array
    items: {type: string}
  papers:
    description: One section for each paper, under its id.
    type: object
    additionalProperties: false
$defs:
  wrong_models:
    description: How many deliberately wrong models are drawn and judged (100 if left out).
    type: integer
    minimum: 0
  notebook:
    description: Values for the parameters cell of the paper's notebook.
    type: object
    additionalProperties: {type: [number, string, boolean]}
  slot:
    type: [object, string, "null"]
    minLength: 1
    additionalProperties: false
    required: [file]
    properties:
      file:
        description: >-
          A table (text or a workbook), a figure spec (.yaml) or a WebPlotDigitizer file (.json, .tar),
          relative to the project.
        type: string
        minLength: 1
      x:
        description: >-
          The table's column for x, or columns that make a date, as in `year,month,day`. By default
          the slot's own name for it.
        type: string
      y:
        description: The table's column for y. By default the slot's own name for it.
        type: string
      where:
        description: >-
          Which rows to keep. Give a value, or a list of values, under each column's name; or give
          a list of conditions, such as `depth<=10`.
        type: [object, array]
        items: {type: string}
        additionalProperties:
          type: [string, number, array]
          items: {type: [string, number]}
          minItems: 1
      sum:
        description: Whether to add up the rows that share a day or an x, such as those of several life stages.
        type: boolean
      missing:
        description: The table's code, or codes, for a missing value, such as -999.
        type: [string, number, array]
        items: {type: [string, number]}
      below_limit:
        description: What becomes of a value below a limit of detection, such as `<20`.
        enum: [skip, zero, half, limit]
      row_names:
        description: Whether each row starts with a name that has no header. Needed only if the table does not show it.
        type: boolean
      series:
        description: >-
          The series to take from a figure that has several. With this key, a .csv file is read as
          an export of WebPlotDigitizer.
        type: string
      x_scale:
        description: The factor that converts x to the slot's unit.
        type: number
        exclusiveMinimum: 0
      y_scale:
        description: The factor that converts y to the slot's unit.
        type: number
        exclusiveMinimum: 0
      decimal:
        description: The table's decimal mark. Needed only if the numbers do not show it.
        enum: [point, comma]
      date_order:
        description: The order of day, month and year. Needed only if the dates do not show it.
        enum: [dmy, mdy, ymd, my, ym]
      sheet:
        description: The sheet of a workbook.
        type: string
