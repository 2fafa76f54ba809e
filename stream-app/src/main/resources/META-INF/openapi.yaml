# The system tests hold every route's requests and answers to this file.
# A value of several forms uses if, then and else, since OpenAPI Generator makes Java that does not compile from a oneOf with a list or a map.
openapi: 3.1.0
info:
  title: TFM Streams
  description: Streams, frames, forecasts, samples and models. Records have the JSON form of their Avro schemas.
tags:
- {name: Streams}
security:
- {token: []}
- {}
paths:
  /api/streams:
    get:
      summary: List the streams, each with its tasks' models
      operationId: listStreams
      responses:
        '200':
          description: As the streams of 'tfm status --json'.
          content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/StreamStatus'}}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}:
    get:
      summary: Read a stream
      operationId: getStream
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      responses:
        '200':
          description: Its status, definition, elements and series.
          content: {application/json: {schema: {$ref: '#/components/schemas/StreamDetails'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/alerts:
    get:
      summary: Read the recent alerts of a series
      operationId: getAlerts
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - name: series
        in: query
        schema: {type: string, default: default}
        description: One timeline of the stream.
      responses:
        '200':
          description: Up to 100, oldest first.
          content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Alert'}}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/answers:
    get:
      summary: Read the answers of a series' latest forecast
      operationId: getAnswers
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - name: series
        in: query
        schema: {type: string, default: default}
        description: One timeline of the stream.
      responses:
        '200':
          description: One for each question.
          content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Answer'}}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/covariates:
    post:
      summary: Send covariates
      operationId: sendCovariates
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      requestBody:
        content:
          application/json: {example: {time: '2024-03-13T08:00', values: {rain: 2.5}}, schema: {$ref: '#/components/schemas/Covariates'}}
        required: true
      responses:
        '202':
          description: Kafka has them, at this 'partition' and 'offset'.
          content: {application/json: {schema: {$ref: '#/components/schemas/Receipt'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/forecast:
    get:
      summary: Read the latest forecast of a series
      operationId: getForecast
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - name: series
        in: query
        schema: {type: string, default: default}
        description: One timeline of the stream.
      responses:
        '200':
          description: As on the forecasts topic.
          content: {application/json: {schema: {$ref: '#/components/schemas/Forecast'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/forecast/elements:
    get:
      summary: Read the latest forecast of chosen elements and steps
      operationId: getForecastByElement
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - name: series
        in: query
        schema: {type: string, default: default}
        description: One timeline of the stream.
      - description: 'An element''s id. Repeat the parameter for several. Default: all.'
        name: element
        in: query
        schema: {type: array, items: {type: string}}
      - description: 'A step, from 1 to the horizon. Repeat the parameter for several. Default: all.'
        schema: {type: array, items: {type: integer, format: int32}}
        name: step
        in: query
      responses:
        '200':
          description: Elements and steps are in the order in which they were asked for.
          content: {application/json: {schema: {$ref: '#/components/schemas/ForecastByElement'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/frames:
    post:
      summary: Send a frame
      operationId: sendFrame
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      requestBody:
        content: {application/json: {example: {values: [61.5, null, 58]}, schema: {$ref: '#/components/schemas/Frame'}}}
        required: true
      responses:
        '202':
          description: Kafka has it, at this 'partition' and 'offset'.
          content: {application/json: {schema: {$ref: '#/components/schemas/Receipt'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/history:
    get:
      summary: Read the newest frames of a series
      operationId: getHistory
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - name: series
        in: query
        schema: {type: string, default: default}
        description: One timeline of the stream.
      - description: At most so many frames. The limit and the default are 288, or as many whole frames as have 500000 values if that is fewer.
        schema: {type: integer, format: int32}
        name: count
        in: query
      - description: 'An element''s id. Repeat the parameter for several. Default: all.'
        name: element
        in: query
        schema: {type: array, items: {type: string}}
      responses:
        '200':
          description: The readings as they were sent, with no gap filled.
          content: {application/json: {schema: {$ref: '#/components/schemas/HistoryByElement'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/models:
    get:
      summary: List the recent models and the verdicts on them
      operationId: listModels
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      responses:
        '200':
          description: As 'tfm models --json'.
          content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/ModelSummary'}}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/pin:
    delete:
      summary: Unpin one task's model, or all
      operationId: unpinModel
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - {description: 'forecast, generate or match. Default: all.', name: task, in: query, schema: {type: string}}
      responses:
        '200':
          description: The stream's status.
          content: {application/json: {schema: {$ref: '#/components/schemas/StreamStatus'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/pin/{model}:
    put:
      summary: Pin a model, or the baseline
      operationId: pinModel
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - {description: 'A model''s id, or ''baseline''.', name: model, in: path, required: true, schema: {type: string}}
      responses:
        '200':
          description: The stream's status.
          content: {application/json: {schema: {$ref: '#/components/schemas/StreamStatus'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/refit:
    post:
      summary: Ask for a refit
      operationId: requestRefit
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - description: 'How long a fit may take, such as 3m. Default: the definition''s.'
        name: budget
        in: query
        schema: {type: string}
      - {description: 'forecast, generate or match. Default: all.', name: task, in: query, schema: {type: string}}
      responses:
        '202':
          description: It is queued. The stream's status shows how it ends.
          content: {application/json: {schema: {$ref: '#/components/schemas/QueuedRefit'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/samples:
    post:
      summary: Draw samples
      operationId: drawSamples
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - description: 'Under ''scaling: recent'', the series whose levels the samples have.'
        name: series
        in: query
        schema: {type: string, default: ''}
      requestBody:
        content:
          application/json: {example: {count: 3, observed: {ring-3: 15}}, schema: {$ref: '#/components/schemas/SamplesRequest'}}
        required: true
      responses:
        '200':
          description: The samples. They are not written to Kafka.
          content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Sample'}}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
  /api/streams/{stream}/what-if:
    post:
      summary: Forecast under given values or other covariates
      description: It starts after the series' newest frame.
      operationId: whatIf
      parameters:
      - {name: stream, in: path, required: true, schema: {type: string}, description: The stream's name.}
      - name: series
        in: query
        schema: {type: string, default: default}
        description: One timeline of the stream.
      requestBody:
        content:
          application/json:
            example: {given: {ring-3: [20, 20, null, 35]}, covariates: {rain: 4}}
            schema: {$ref: '#/components/schemas/WhatIfRequest'}
        required: true
      responses:
        '200':
          description: The 'forecast' and its 'answers'. They are not written to Kafka.
          content: {application/json: {schema: {$ref: '#/components/schemas/WhatIfOutcome'}}}
        default: {description: A problem., content: {application/problem+json: {schema: {$ref: '#/components/schemas/HttpProblem'}}}}
      tags: [Streams]
components:
  schemas:
    Alert:
      type: object
      description: A question's probability has reached its alert, or the alert has ended.
      properties:
        stream: {type: string, description: The stream's name.}
        series: {type: string, description: One timeline of the stream.}
        time: {type: string, format: date-time, description: 'The time of the newest frame, which is the Forecast''s time.'}
        question: {type: string, description: Its name in the definition.}
        probability: {type: [number, 'null'], format: float, description: The highest of the answer's steps.}
        firing: {type: boolean, description: False when it clears.}
        reason:
          type: [string, 'null']
          description: 'Why it cleared: probability-fell, question-removed, series-forgotten or stream-deleted.'
      required: [stream, series, time, question, firing]
    Answer:
      type: object
      description: What a forecast's members say to one question.
      properties:
        stream: {type: string, description: The stream's name.}
        series: {type: string, description: One timeline of the stream.}
        time: {type: string, format: date-time, description: 'The time of the newest frame, which is the Forecast''s time.'}
        model: {type: string, description: 'The model''s id, or ''baseline''.'}
        question: {type: string, description: Its name in the definition.}
        times:
          type: array
          items: {type: string, format: date-time}
          description: '[step]; for a question about the whole horizon, only its last.'
        point: {type: array, items: {type: [number, 'null'], format: float}, description: '[step]: the median.'}
        levels:
          type: array
          items: {type: [number, 'null'], format: double}
          description: The levels of the quantiles, ascending.
        quantiles:
          type: array
          items: {type: array, items: {type: [number, 'null'], format: float}}
          description: '[level][step]'
        probability:
          type: [array, 'null']
          items: {type: [number, 'null'], format: float}
          description: '[step]: of a value past the question''s threshold, if it has one.'
        revision: {type: integer, format: int32, description: That of its Forecast.}
      required: [stream, series, time, model, question, times, point, levels, quantiles, revision]
    Covariates:
      type: object
      description: Numbers that are known ahead. A later record replaces the values that it names.
      properties:
        time:
          if: {type: string}
          then: {type: string}
          else: {type: number}
          description: From when the values hold. It may lie ahead. ISO 8601 text, in the stream's zone if it has no offset, or a number of epoch milliseconds.
        values:
          type: object
          additionalProperties: {type: [number, 'null'], format: float}
          minProperties: 1
          description: By name, such as 'rain', or 'works:st15' for one element. Null is unknown.
        series:
          type: [string, 'null']
          minLength: 1
          maxLength: 256
          description: 'One timeline of the stream. Default: all of them.'
      required: [time, values]
    ElementForecast:
      type: object
      properties:
        element: {type: string}
        channel: {type: integer, format: int32}
        point: {type: array, items: {type: [number, 'null'], format: float}, description: '[step]'}
        quantiles:
          type: array
          items: {type: array, items: {type: [number, 'null'], format: float}}
          description: '[level][step]'
      required: [element, channel, point, quantiles]
    ElementHistory:
      type: object
      properties:
        element: {type: string}
        channel: {type: integer, format: int32}
        values: {type: array, items: {type: [number, 'null'], format: float}, description: '[frame]. A missing reading is null.'}
      required: [element, channel, values]
    Forecast:
      type: object
      description: The next steps of a whole network.
      properties:
        stream: {type: string, description: The stream's name.}
        series: {type: string, description: One timeline of the stream.}
        time: {type: string, format: date-time, description: The time of the newest frame.}
        layout: {type: string, description: Names the Layout that orders the values.}
        model: {type: string, description: 'The model''s id, or ''baseline''.'}
        trainedThrough: {type: [string, 'null'], format: date-time, description: The newest frame that the model was fitted on.}
        seed: {type: integer, format: int64, description: 'Repeats this forecast, given the same model and frames.'}
        times: {type: array, items: {type: string, format: date-time}, description: '[step]'}
        point:
          type: array
          items: {type: array, items: {type: [number, 'null'], format: float}}
          description: '[step][value]'
        levels:
          type: array
          items: {type: [number, 'null'], format: double}
          description: The levels of the quantiles, ascending.
        quantiles:
          type: array
          items: {type: array, items: {type: array, items: {type: [number, 'null'], format: float}}}
          description: '[level][step][value]'
        members:
          type: array
          items: {type: array, items: {type: array, items: {type: [number, 'null'], format: float}}}
          description: '[member][step][value]: as many joint scenarios as emitMembers asks for.'
        doubted:
          type: array
          items: {type: string}
          description: The ids of the elements whose newest reading may be a fault, and is not fully trusted.
        revision:
          type: integer
          format: int32
          description: 0, and one more each time that its newest frame has changed since. The highest counts.
        missingCovariates: {type: array, items: {type: string}, description: The covariates that were unknown at some of its steps.}
      required: [stream, series, time, layout, model, seed, times, point, levels, quantiles, members, doubted, revision, missingCovariates]
    ForecastByElement:
      type: object
      properties:
        stream: {type: string}
        series: {type: string}
        time: {type: string, format: date-time, description: The time of the newest frame.}
        model: {type: string, description: 'The model''s id, or ''baseline''.'}
        revision: {type: integer, format: int32, description: That of the Forecast.}
        steps: {type: array, items: {type: integer, format: int32}, description: '[step]: its number, from 1.'}
        times: {type: array, items: {type: string, format: date-time}, description: '[step]'}
        levels: {type: array, items: {type: number, format: double}, description: 'The levels of the quantiles, ascending.'}
        elements: {type: array, items: {$ref: '#/components/schemas/ElementForecast'}, description: One for each element and channel.}
      required: [stream, series, time, model, revision, steps, times, levels, elements]
    Frame:
      type: object
      description: The values of all elements at one time.
      properties:
        values:
          if: {type: array}
          then: {type: array, items: {type: [number, 'null'], format: float}}
          else:
            type: object
            additionalProperties:
              if: {type: array}
              then: {type: array, items: {type: [number, 'null'], format: float}}
              else: {type: [number, 'null'], format: float}
          description: The readings. Null is missing. A list in the order of the stream's ids, or an object by id, with a list for each id if there are channels.
        series: {type: [string, 'null'], minLength: 1, maxLength: 256, description: 'One timeline of the stream. Default: ''default''.'}
        time:
          if: {type: string}
          then: {type: string}
          else: {type: [number, 'null']}
          description: 'When they were read. Default: now. ISO 8601 text, in the stream''s zone if it has no offset, or a number of epoch milliseconds.'
        backfill:
          type: [boolean, 'null']
          description: Store and learn from this frame, but give it no forecast, score, match or samples.
      required: [values]
    HistoryByElement:
      type: object
      properties:
        stream: {type: string}
        series: {type: string}
        times: {type: array, items: {type: string, format: date-time}, description: '[frame], oldest first.'}
        elements: {type: array, items: {$ref: '#/components/schemas/ElementHistory'}, description: One for each element and channel.}
      required: [stream, series, times, elements]
    HttpProblem:
      type: object
      properties:
        status: {type: integer, format: int32}
        title: {type: string}
        detail: {type: [string, 'null']}
        reason: {type: [string, 'null']}
      required: [status, title]
      description: The cause is in 'detail', and for a bad record the code of its rejection is in 'reason'. The status is 400 for wrong input, 401 without the token, 403 for another site's page, 404 for
        an unknown stream or series, 408 or 413 for a body that is too slow or too large, 409 before the first generator, and 503 while Kafka is away or too many requests wait.
    ModelSummary:
      type: object
      properties:
        id: {type: string}
        task: {type: string}
        active: {type: boolean}
        pinned: {type: boolean}
        trainedThrough: {type: string}
        verdict: {type: string}
        rival: {type: string}
        createdAt: {type: string}
        switchedOff: {type: array, items: {type: string}}
        scores:
          type: object
          additionalProperties:
            if: {type: number}
            then: {type: number, format: double}
            else: {type: string, enum: [NaN, Infinity, -Infinity]}
        rivalScores:
          type: object
          additionalProperties:
            if: {type: number}
            then: {type: number, format: double}
            else: {type: string, enum: [NaN, Infinity, -Infinity]}
      required: [id, task, active, pinned, trainedThrough, verdict, rival, createdAt, switchedOff, scores, rivalScores]
    QueuedRefit: {type: object, properties: {request: {type: string}}, required: [request]}
    Receipt:
      type: object
      properties: {partition: {type: integer, format: int32}, offset: {type: integer, format: int64}}
      required: [partition, offset]
    RefitSummary:
      type: object
      properties:
        task: {type: string}
        verdict: {type: string}
        model: {type: [string, 'null']}
        frames: {type: integer, format: int32}
        finishedAt: {type: string}
        message: {type: string}
      required: [task, verdict, frames, finishedAt, message]
    Sample:
      type: object
      description: One generated frame.
      properties:
        stream: {type: string, description: The stream's name.}
        request: {type: string, description: 'The request''s id, which is series@time under perFrame.'}
        index: {type: integer, format: int32, description: 'Its place among the request''s samples, from 0.'}
        count: {type: integer, format: int32, description: How many samples the request has.}
        layout: {type: string, description: Names the Layout that orders the values.}
        model: {type: string, description: The model's id.}
        seed: {type: integer, format: int64, description: 'Repeats the request''s samples, given the same model.'}
        values: {type: array, items: {type: [number, 'null'], format: float}, description: The frame.}
      required: [stream, request, index, count, layout, model, seed, values]
    SamplesRequest:
      type: object
      description: Asks for samples of a stream.
      properties:
        count: {type: integer, format: int32, minimum: 1, description: How many samples.}
        seed: {type: [integer, 'null'], format: int64, description: 'From 0 to below 2^53. Default: a random one.'}
        observed:
          if: {type: array}
          then: {type: array, items: {type: [number, 'null'], format: float}}
          else:
            type: [object, 'null']
            additionalProperties:
              if: {type: array}
              then: {type: array, items: {type: [number, 'null'], format: float}}
              else: {type: [number, 'null'], format: float}
          description: Values for every sample to keep. Null is drawn. A list in the order of the stream's ids, or an object by id, with a list for each id if there are channels.
        level:
          if: {type: array}
          then: {type: array, items: {type: [number, 'null'], format: float}}
          else:
            type: [object, 'null']
            additionalProperties:
              if: {type: array}
              then: {type: array, items: {type: [number, 'null'], format: float}}
              else: {type: [number, 'null'], format: float}
          description: 'Under ''scaling: recent'', the mean of each value. A list in the order of the stream''s ids, or an object by id, with a list for each id if there are channels.'
        unit:
          if: {type: array}
          then: {type: array, items: {type: [number, 'null'], format: float}}
          else:
            type: [object, 'null']
            additionalProperties:
              if: {type: array}
              then: {type: array, items: {type: [number, 'null'], format: float}}
              else: {type: [number, 'null'], format: float}
          description: 'Under ''scaling: recent'', the deviation of each value. A list in the order of the stream''s ids, or an object by id, with a list for each id if there are channels.'
      required: [count]
    StreamDetails:
      type: object
      properties:
        name: {type: string}
        elements: {type: integer, format: int32}
        modes: {type: integer, format: int32}
        period: {type: [string, 'null']}
        tasks: {type: array, items: {$ref: '#/components/schemas/TaskStatus'}}
        problem: {type: [string, 'null']}
        definition: {type: object, description: With the defaults written out. definition.schema.json describes it.}
        layout: {type: string, description: The hash by which records name the order of the ids.}
        ids: {type: array, items: {type: string}, description: 'The elements, in the order of every array.'}
        series: {type: array, items: {type: string}}
      required: [name, elements, modes, tasks, definition, layout, ids, series]
    StreamStatus:
      type: object
      properties:
        name: {type: string}
        elements: {type: integer, format: int32}
        modes: {type: integer, format: int32}
        period: {type: [string, 'null']}
        tasks: {type: array, items: {$ref: '#/components/schemas/TaskStatus'}}
        problem: {type: [string, 'null']}
      required: [name, elements, modes, tasks]
    TaskStatus:
      type: object
      properties:
        task: {type: string}
        model: {type: [string, 'null']}
        pinned: {type: [string, 'null']}
        fittingSince: {type: [string, 'null']}
        budgetMillis: {type: [integer, 'null'], format: int64}
        lastRefit: {anyOf: [{$ref: '#/components/schemas/RefitSummary'}, {type: 'null'}]}
      required: [task]
    WhatIfOutcome:
      type: object
      properties:
        forecast: {$ref: '#/components/schemas/Forecast'}
        answers: {type: array, items: {$ref: '#/components/schemas/Answer'}}
      required: [forecast, answers]
    WhatIfRequest:
      type: object
      description: What a forecast is to assume. Any other field is refused.
      properties:
        given:
          type: [object, 'null']
          additionalProperties:
            if: {type: array}
            then: {type: array, items: {type: [number, 'null'], format: float}}
            else: {type: [number, 'null'], format: float}
          description: Future values by element id, or by 'id:channel' if there are channels. Each has one number for all steps, or a list by step with null where nothing changes.
        covariates:
          type: [object, 'null']
          additionalProperties:
            if: {type: array}
            then: {type: array, items: {type: [number, 'null'], format: float}}
            else: {type: [number, 'null'], format: float}
          description: Other covariates, by name. Each has one number for all steps, or a list by step with null where nothing changes.
        horizon:
          type: [integer, 'null']
          format: int32
          minimum: 1
          description: 'How many steps, up to eight times the stream''s horizon. Default: the stream''s.'
        seed: {type: [integer, 'null'], format: int64, description: 'Default: that of the live forecast.'}
  securitySchemes:
    token: {description: 'TFM_HTTP_TOKEN, if the service has one.', type: http, scheme: bearer, bearerFormat: opaque}
