type: object
additionalProperties: false
required: [format, name, title, authors, question]
properties:
  format: {description: The version of this file's format., const: 1}
  name: {description: The paper's short name., type: string}
  title: {description: The paper's title., type: string}
  authors: {description: The paper's authors., type: string}
  source: {description: Where the paper appeared., type: string}
  year: {description: The year in which the paper appeared., type: integer}
  doi: {description: "Write the paper's DOI like 10.1000/xyz123.", type: string, pattern: "^10\\.\\d{4,9}/\\S+$"}
  question: {description: What the paper asks., type: string}
  summary: {description: One plain sentence on how far the paper replicates., type: string}
  headline:
    description: The steps whose tables and figures the report shows first.
    type: array
    items: {type: string}
  uses:
    description: The ids of other papers whose printed numbers the judge steps may read.
    type: array
    items: {type: string}
  tables:
    description: The printed tables, each under the name of its CSV file.
    type: object
    propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [locator]
      if: {required: [output]}
      else: {required: [columns]}
      properties:
        locator: {description: "Where the paper prints it, such as Table 2.", type: string}
        columns: {description: "What each column holds, under its header.", $ref: "#/$defs/meanings"}
        rows: {description: "What each row holds, under its label. Give only what the columns do not say.", $ref: "#/$defs/meanings"}
        order:
          description: If the first column holds numbers, the rows are sorted by it before they get their ids. Sorting the file then changes no id.
          enum: [ascending, descending]
        output:
          description: A table that your own analysis writes, as a path from the project's folder. The printed table is judged against it, with no judge step.
          type: string
          minLength: 1
        pairs:
          description: Maps a printed label of a row or column to your label in `output`. Differences of case, spacing and punctuation need no entry.
          type: object
          additionalProperties: {type: string}
        transposed: {description: Whether the paper prints the file's rows as columns., type: boolean}
  limits:
    description: The values that the models accept for a printed number, under its id. In an id, * stands for any text.
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        above: {description: "It must be greater than this.", type: number}
        below: {description: "It must be less than this.", type: number}
        from: {description: "It must be at least this.", type: number}
        to: {description: "It must be at most this.", type: number}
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
        reason: {description: "Why this much is allowed.", type: string, minLength: 1}
        relative: {description: "A share of the printed value, as 0.1 for 10%.", type: number, exclusiveMinimum: 0}
        absolute: {description: "An amount in the printed unit.", type: number, exclusiveMinimum: 0}
  slots:
    description: The series that the paper does not print and a user can plug in, under a name each.
    type: object
    propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [description, x, y]
      properties:
        description: {description: "What the series is.", type: string}
        x: {description: "The column of x values.", $ref: "#/$defs/axis"}
        y: {description: "The column of y values.", $ref: "#/$defs/axis"}
  findings:
    description: The most important results of the replication, in plain words.
    type: array
    items:
      type: object
      additionalProperties: false
      required: [text, claim]
      properties:
        text: {description: "The finding. It may quote numbers, as {computed:rate} or {printed:rate}.", type: string}
        claim: {description: "The id of the claim that shows it. For a corrected reading, write ID@READING.", type: string}
        figure: {description: The plot step that shows it., type: string}
  study:
    description: What the study did, in a paragraph for someone who has not read it.
    type: string
  transcription:
    description: Who or what copied the printed numbers, as a sentence for the report.
    type: string
  limitations:
    description: What the replication lacks, such as the raw series, as a sentence for the report.
    type: string
  symbols:
    description: The symbols of each equation, under the equation's label.
    type: object
    additionalProperties:
      type: array
      items:
        type: object
        additionalProperties: false
        required: [symbol, meaning]
        properties:
          symbol: {description: The symbol in LaTeX., type: string}
          meaning: {description: "What it stands for.", type: string}
          unit: {description: "Its unit.", type: string}
          printed: {description: The id of its printed value. A * matches several ids., type: string}
  files:
    description: The source and licence of each file that steps read, under its path from data/<paper>.
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        source: {description: "Where the file comes from.", type: string}
        licence: {description: "The terms under which it may be shared.", type: string}
  originals:
    description: Scans of the paper's own figures, each under the plot step that it is shown beside.
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [file, credit]
      properties:
        file: {description: "The PNG or JPEG file, as a path from data/<paper>.", type: string}
        credit: {description: Whose figure it is and where it appeared., type: string, minLength: 1}
        licence: {description: The terms under which it may be shown., type: string}
  may_drift:
    description: Results that `check` does not compare, such as those of a chaotic model. Give the reason under each file's name, in which * stands for any text.
    type: object
    additionalProperties: {type: string, minLength: 1}
  conclusions:
    description: What the paper concludes, in our words, under an id each.
    type: object
    propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [text, rests_on, expected]
      properties:
        text: {description: "The conclusion, in our words.", type: string}
        rests_on:
          description: The ids of the claims that must all pass for it to hold. A * matches several ids.
          type: array
          minItems: 1
          items: {type: string}
        expected: {description: "The status that you expect. `littoral check` fails on any other.", enum: [holds, holds-corrected, does-not-hold, cannot-tell]}
        because: {description: "Why it has that status. It may quote numbers, as a finding does.", type: string}
        figure: {description: The plot step that shows it., type: string}
        about:
          description: Whether it is about the paper's model, which we can test, or about the field, which needs data.
          enum: [model, field]
        part_of: {description: The id of the conclusion from which it was split., type: string}
        obstacle:
          description: Why we cannot tell, in place of the computed reason. It is used only while the status is cannot-tell.
          enum: [data, calibration, choice]
        needs: {description: What would settle it. By default this lists the needs of its claims., type: string}
        slots: {description: The slots in which a user can supply that., type: array, items: {type: string}}
  left_out:
    description: For each statement that does not pass and is in no conclusion, the reason, under its id. A * matches several ids.
    type: object
    additionalProperties: {type: string, minLength: 1}
  breaking_points:
    description: How to search for the smallest change of one printed parameter that changes a conclusion's status.
    type: object
    additionalProperties: false
    properties:
      parameters:
        description: The ids of the printed numbers to change. A * matches several ids. By default those of `wrong_models`, or else all inputs.
        type: array
        items: {type: string}
      factor: {description: "Each number is made up to this many times larger and smaller, 2 by default.", type: number, exclusiveMinimum: 1}
      rungs: {description: "The number of ever larger changes that lead up to that factor, 3 by default.", type: integer, minimum: 1}
      refinements: {description: "How often the gap between two rungs is halved to find where the status changes, 4 by default.", type: integer, minimum: 0}
      settings: {description: "Settings that make the search's runs quicker, under their dotted keys. By default those of `wrong_models`.", type: object}
      skip:
        description: Judge steps that the search does not run, each with the reason. By default those of `wrong_models`.
        type: object
        additionalProperties: {type: string, minLength: 1}
  choices:
    description: Other defensible values of a setting, as a list under its dotted key. The paper is judged again under each.
    type: object
    additionalProperties: {type: array, minItems: 1}
  quick:
    description: Whether the paper's choices and wrong models take only seconds. One job then runs them all, since starting more would cost more than it saves.
    type: boolean
  widest_pass:
    description: Our interval cannot make a claim pass if it contains zero, or if its ends are more than this factor apart.
    type: number
    exclusiveMinimum: 1
  wrong_models:
    description: Deliberately wrong models, which are judged too. A claim that many of them pass shows little.
    type: object
    additionalProperties: false
    required: [reason]
    if: {required: [shapes]}
    else: {required: [parameters]}
    properties:
      reason: {description: "What is made wrong, and why that amount was chosen.", type: string}
      parameters:
        description: How each printed number is made wrong, under its id. A * matches several ids.
        type: object
        minProperties: 1
        additionalProperties:
          type: object
          additionalProperties: false
          minProperties: 1
          maxProperties: 1
          properties:
            factor: {description: "It is made up to this many times larger or smaller, evenly in the logarithm.", type: number, exclusiveMinimum: 1}
            between: {description: "It is drawn evenly between these two, each a number or the id of a printed one.", type: array, minItems: 2, maxItems: 2, items: {type: [number, string]}}
            shuffle: {description: "The matching numbers are put in another order.", const: true}
      shapes:
        description: Rival models of another form, each under a name.
        type: object
        minProperties: 1
        additionalProperties:
          type: object
          additionalProperties: false
          required: [description, settings]
          properties:
            description: {description: How it differs from the paper's model., type: string}
            settings: {description: "The settings that select it, under their dotted keys.", type: object, minProperties: 1}
      must_match:
        description: The claims that the paper itself fitted. A wrong model counts only if it matches them too. Under each id, write `pass`, or how far the model may miss the printed number, as 0.3 for 30%. A * matches several ids.
        type: object
        additionalProperties:
          description: The word `pass`, or a share of the printed number such as 0.3.
          if: {const: pass}
          else: {type: number, exclusiveMinimum: 0}
      groups:
        description: Lists of claims, under a name each. power.csv gives the share of wrong models that pass all claims of a list.
        type: object
        additionalProperties: {type: array, minItems: 1, items: {type: string}}
      settings:
        description: Settings that make the runs of wrong models quicker, under their dotted keys.
        type: object
      skip:
        description: Judge steps that are not run on wrong models, each with the reason.
        type: object
        additionalProperties: {type: string, minLength: 1}
  slider:
    description: A chart in the report, with a slider. It shows a table with the columns `setting`, `series`, `kind`, `x`, `y` and `says`.
    type: object
    additionalProperties: false
    required: [table, title, label, x, y, start]
    properties:
      table: {description: The simulate step that makes the table., type: string}
      title: {description: "The slider's heading.", type: string}
      label: {description: "What the slider sets, with its unit.", type: string}
      x: {description: The label of the x axis., type: string}
      y: {description: The label of the y axis., type: string}
      log: {description: Whether the y axis is logarithmic., type: boolean}
      start: {description: The setting that is shown first., type: number}
$defs:
  meanings:
    type: object
    propertyNames: {type: string}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        quantity: {description: "What is measured.", type: string}
        unit: {description: "Its unit.", type: string}
        role: {description: "`input` for a rounded number that the paper works from, `exact` for one that is not rounded, and `result` for one that is judged.", enum: [input, exact, result]}
  axis:
    type: object
    additionalProperties: false
    required: [name, type]
    properties:
      name: {description: "The column's name, unless the user gives another.", type: string}
      type: {description: "A `density` is a number that is never negative.", enum: [number, density, date]}
