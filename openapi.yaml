openapi: 3.1.0
info:
  title: rightsize
  version: 0.1.0
  summary: How many servers to run in each step, at least operating and power-up cost.
  description: |
    The service keeps no state, and the same request gives the same bytes. Steps count from 0.

    Each parameter can be a JSON field or a query parameter, where a list is comma-separated. The
    query overrides the body. A body is recognised by its content, whatever its `Content-Type`, and
    may be sent with `Content-Encoding: gzip`. Every GET route also takes HEAD. Any other method
    gets 405, and any other path 404. Every reply has an `X-Request-Id`.
servers:
  - url: http://127.0.0.1:8080
security:
  - {}
  - token: []

paths:
  /v1/schedule:
    post:
      operationId: schedule
      summary: The cheapest schedule for a trace
      parameters:
        - name: parameters
          in: query
          description: Any of these, each as `name=value`.
          schema: {$ref: '#/components/schemas/ScheduleRequest'}
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
                - $ref: '#/components/schemas/ScheduleRequest'
                - $ref: '#/components/schemas/Export'
            example: {load: [1, 3, 0.5, 0, 2.5, 0], max_servers: 4, power_up_cost: 2.5}
          text/csv:
            schema: {$ref: '#/components/schemas/Table'}
      responses:
        '200':
          description: 'The schedule. `Accept: text/csv` is the same as `format=csv`.'
          headers:
            Server-Timing: {$ref: '#/components/headers/Server-Timing'}
            Rightsize-Warnings:
              description: With CSV, any warnings, as a JSON array.
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Schedule'}
              example:
                algorithm: exact
                guarantee: 1
                servers: [1, 3, 3, 3, 3, 0]
                cost: {total: 20.5, operating: 13, power_up: 7.5}
                power_ups: 3
                baselines:
                  static: {cost: 25.5, power_ups: 3, saving: 0.19607843137254902}
                  follow_load: {cost: 23, power_ups: 6, saving: 0.10869565217391304}
                warnings: []
            text/csv:
              schema: {type: string}
              example: |
                time,load,servers,utilization
                2026-05-04T10:00:00Z,2.5,3,0.833333
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '408': {$ref: '#/components/responses/UploadTimeout'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/UnsupportedEncoding'}
        '422': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/recommend:
    post:
      operationId: recommend
      summary: How many servers to run now
      description: The load is the history, and its last entry is now. Overload is never an error.
      parameters:
        - name: parameters
          in: query
          description: Any of these, each as `name=value`.
          schema: {$ref: '#/components/schemas/RecommendRequest'}
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
                - $ref: '#/components/schemas/RecommendRequest'
                - $ref: '#/components/schemas/Export'
            example: {load: [4, 9, 5], max_servers: 20, power_up_cost: 6, policy: lazy}
          text/csv:
            schema: {$ref: '#/components/schemas/Table'}
      responses:
        '200': {$ref: '#/components/responses/Recommendation'}
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '408': {$ref: '#/components/responses/UploadTimeout'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/UnsupportedEncoding'}
        '422': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/backtest:
    post:
      operationId: backtest
      summary: What each autoscaling policy would have cost
      description: All four policies are replayed, whatever `policy` is.
      parameters:
        - name: parameters
          in: query
          description: Any of these, each as `name=value`.
          schema: {$ref: '#/components/schemas/BacktestRequest'}
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
                - $ref: '#/components/schemas/BacktestRequest'
                - $ref: '#/components/schemas/Export'
            example: {load: [2, 0, 2], max_servers: 4, power_up_cost: 3, step_seconds: 60}
          text/csv:
            schema: {$ref: '#/components/schemas/Table'}
      responses:
        '200':
          description: Each policy beside the optimum.
          headers:
            Server-Timing: {$ref: '#/components/headers/Server-Timing'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Backtest'}
              example:
                algorithm: exact
                guarantee: 1
                step_seconds: 60
                optimal: {cost: 12, power_ups: 2}
                policies:
                  adaptive: {cost: 12, power_ups: 2, ratio: 1, unserved_load: 0, servers: [2, 2, 2]}
                  lazy: {cost: 12, power_ups: 2, ratio: 1, unserved_load: 0, servers: [2, 2, 2]}
                  hpa: {cost: 12, power_ups: 2, ratio: 1, unserved_load: 0, servers: [2, 2, 2]}
                  static: {cost: 12, power_ups: 2, ratio: 1, unserved_load: 0, servers: [2, 2, 2]}
                warnings: []
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '408': {$ref: '#/components/responses/UploadTimeout'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/UnsupportedEncoding'}
        '422': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/pools/{name}/recommendation:
    get:
      operationId: recommendForPool
      summary: How many servers a pool should run now
      description: Reads the pool's history from Prometheus, then answers as /v1/recommend does.
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}, example: web}
      responses:
        '200': {$ref: '#/components/responses/Recommendation'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '422': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /healthz:
    get:
      operationId: health
      summary: Whether the process is alive
      security: []
      responses:
        '200': {$ref: '#/components/responses/Healthy'}

  /readyz:
    get:
      operationId: readiness
      summary: Whether it should be sent requests
      security: []
      responses:
        '200': {$ref: '#/components/responses/Healthy'}
        '503': {$ref: '#/components/responses/Unavailable'}

  /metrics:
    get:
      operationId: metrics
      summary: Metrics for Prometheus
      responses:
        '200':
          description: The text exposition format.
          content:
            text/plain:
              schema: {type: string}
              example: rightsize_queue_depth 0
        '401': {$ref: '#/components/responses/Unauthorized'}
        '503': {$ref: '#/components/responses/Unavailable'}

  /openapi.yaml:
    get:
      operationId: description
      summary: This document
      security: []
      responses:
        '200':
          description: OpenAPI 3.1.
          content:
            application/yaml:
              schema: {type: string}

  /:
    get:
      operationId: page
      summary: A page for trying traces, whose scripts and styles are served beside it
      security: []
      responses:
        '200':
          description: The page.
          content:
            text/html:
              schema: {type: string}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed only if the service was started with a token.

  headers:
    Server-Timing:
      description: Milliseconds spent in `parse`, `solve` and `write`.
      schema: {type: string}
      example: parse;dur=0.012, solve;dur=0.004, write;dur=0.002

  responses:
    Healthy:
      description: All is well.
      content:
        application/json:
          schema:
            type: object
            required: [status]
            properties:
              status: {const: ok}
          example: {status: ok}
    Recommendation:
      description: The count, and why.
      headers:
        Server-Timing: {$ref: '#/components/headers/Server-Timing'}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Recommendation'}
          example:
            servers: 9
            reason: >-
              Keep 9 servers: the present load needs 5, and keeping the rest should cost less than
              starting them again.
            policy: lazy
            needed_servers: 5
            current_servers: 9
            warnings: []
    Unreadable:
      description: The body or the request cannot be read.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [bad_json, unreadable_body, bad_request]
          example:
            type: about:blank
            title: Bad Request
            status: 400
            code: bad_json
            detail: >-
              the JSON is not valid: correct line 1, column 9: unexpected token near '}'
            line: 1
    Unauthorized:
      description: The token is missing or wrong.
      headers:
        WWW-Authenticate: {schema: {type: string}}
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [unauthorized]
          example:
            type: about:blank
            title: Unauthorized
            status: 401
            code: unauthorized
            detail: >-
              this service needs its token: send the header Authorization: Bearer TOKEN
    NotFound:
      description: There is no such route or pool.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [not_found]
          example:
            type: about:blank
            title: Not Found
            status: 404
            code: not_found
            detail: >-
              there is no pool named 'web': add it to the file that --pools names
    MethodNotAllowed:
      description: The route does not take this method.
      headers:
        Allow: {schema: {type: string}}
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [method_not_allowed]
          example:
            type: about:blank
            title: Method Not Allowed
            status: 405
            code: method_not_allowed
            detail: >-
              /v1/schedule does not take GET: use POST
    UploadTimeout:
      description: The body came too slowly.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [upload_timeout]
          example:
            type: about:blank
            title: Request Timeout
            status: 408
            code: upload_timeout
            detail: >-
              the body did not arrive within 75 s: send it faster, compress it, or raise
              --upload-seconds
    TooLarge:
      description: The body, the trace or the memory that it needs is past a limit.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [too_large]
          example:
            type: about:blank
            title: Content Too Large
            status: 413
            code: too_large
            detail: >-
              the body is over 134217728 bytes: shorten the trace, or raise --max-body
    UnsupportedEncoding:
      description: The Content-Encoding is not gzip.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [unsupported_encoding]
          example:
            type: about:blank
            title: Unsupported Media Type
            status: 415
            code: unsupported_encoding
            detail: >-
              Content-Encoding br is not supported: use gzip, or none
    Invalid:
      description: The request is invalid, or has no solution that can be found.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [unknown_parameter, repeated_parameter, missing_parameter, invalid_parameter,
                       conflicting_parameters, invalid_trace, ambiguous_trace, infeasible, overflow,
                       too_hard]
          example:
            type: about:blank
            title: Unprocessable Content
            status: 422
            code: infeasible
            detail: >-
              step 14 needs 12 servers but max_servers is 10: raise max_servers or server_capacity,
              or set on_overload to saturate
            field: max_servers
            step: 14
    Unavailable:
      description: The service is busy or draining, or a pool's data cannot be trusted.
      headers:
        Retry-After: {schema: {type: string}}
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [busy, out_of_memory, draining, cancelled, no_data, stale_data,
                       prometheus_failed]
          example:
            type: about:blank
            title: Service Unavailable
            status: 503
            code: busy
            detail: >-
              every worker is busy and the queue is full: try again shortly, or add replicas
    Deadline:
      description: The time to solve has passed.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [deadline]
          example:
            type: about:blank
            title: Gateway Timeout
            status: 504
            code: deadline
            detail: >-
              there was no answer within 60 s: set algorithm to approx, send fewer steps, or raise
              --solve-seconds

  schemas:
    Count: {type: integer, minimum: 0, maximum: 1000000000}
    Amount: {type: number, minimum: 0}

    Parameters:
      description: |
        `max_servers` and `power_up_cost` are required, in the body or in the query. Where a
        parameter may be an array, that array has a value for each step.

        With x servers, u = load / (x * server_capacity), and a step costs
        x * (price * curve(u) + delay_cost * u / (1 - u)).
      type: object
      properties:
        load:
          description: Load in each step, in any unit. Required unless the body is a trace file.
          type: array
          items: {$ref: '#/components/schemas/Amount'}
        max_servers:
          description: The fleet's size.
          oneOf:
            - $ref: '#/components/schemas/Count'
            - {type: array, items: {$ref: '#/components/schemas/Count'}}
        power_up_cost:
          description: The cost of starting one server. Stopping is free.
          $ref: '#/components/schemas/Amount'
        algorithm:
          description: The optimum, or the best schedule on the counts 0, 1, 2, 4, ..., max_servers.
          enum: [exact, approx]
          default: exact
        server_capacity:
          description: Load that one server carries at utilisation 1.
          type: number
          exclusiveMinimum: 0
          default: 1
        max_utilization:
          description: Headroom. No server runs above this.
          type: number
          exclusiveMinimum: 0
          maximum: 1
          default: 1
        min_servers:
          description: The fewest servers to run.
          oneOf:
            - $ref: '#/components/schemas/Count'
            - {type: array, items: {$ref: '#/components/schemas/Count'}}
          default: 0
        initial_servers:
          description: Servers running before the first step. May exceed max_servers.
          $ref: '#/components/schemas/Count'
          default: 0
        on_overload:
          description: '`saturate` cuts load to what max_servers carries, and reports what it cut.'
          enum: [error, saturate]
          default: error
        idle_cost:
          description: The cost of one server at utilisation 0.
          $ref: '#/components/schemas/Amount'
          default: 1
        peak_cost:
          description: The cost of one server at utilisation 1. Defaults to idle_cost.
          $ref: '#/components/schemas/Amount'
        cost_exponent:
          description: curve(u) = idle_cost + (peak_cost - idle_cost) * u^cost_exponent.
          type: number
          exclusiveMinimum: 0
          default: 1
        cost_curve:
          description: >-
            Instead of those three: costs at evenly spaced utilisations from 0 to 1, joined by
            straight lines, in any shape.
          type: array
          minItems: 2
          maxItems: 1001
          items: {$ref: '#/components/schemas/Amount'}
        price:
          description: Multiplies the curve, as a tariff or carbon intensity does. May be negative.
          oneOf:
            - type: number
            - {type: array, items: {type: number}}
          default: 1
        delay_cost:
          description: The weight of M/G/1 queueing delay. Above 0, utilisation stays below 1.
          $ref: '#/components/schemas/Amount'
          default: 0
        cost_per:
          description: With `hour`, the curve and the delay term are scaled by step_seconds / 3600.
          enum: [step, hour]
          default: step
        step_seconds:
          description: A step's length. A trace with times is resampled to it, by maximum.
          type: number
          minimum: 0.001
          maximum: 31622400
        start:
          description: The time of the first step, for a trace with no dates.
          type: string
          format: date-time
        boot_seconds:
          description: From asking for a server to its being ready. Needs the step's length.
          type: number
          minimum: 0
          maximum: 86400
          default: 0
        column:
          description: The heading, or number from 1, of a table's load column.
          type: string
        time_column:
          description: The same for its time column, or `none` to take the rows in order.
          type: string
        series:
          description: A series's name, its number from 1, or part of its name.
          type: string
        combine:
          description: How to make several series or columns one.
          enum: [sum, max]
        counter:
          description: The trace is a cumulative counter, so use its rate a second.
          type: boolean
          default: false
        decimal_mark:
          description: For a table whose numbers could be read either way.
          enum: [point, comma]
        date_order:
          description: For a table whose dates could be read either way.
          enum: [day_first, month_first]

    Policy:
      description: '`adaptive` learns from the history; `lazy` is lazy capacity provisioning.'
      enum: [adaptive, lazy]
      default: adaptive
    IncludeLoad:
      description: Adds `load`, as it was read and repaired, to a JSON reply.
      type: boolean
      default: false

    ScheduleRequest:
      type: object
      allOf: [{$ref: '#/components/schemas/Parameters'}]
      properties:
        format:
          description: Every step as JSON or CSV, or JSON with `changes` in place of `servers`.
          enum: [json, csv, changes]
          default: json
        include_load: {$ref: '#/components/schemas/IncludeLoad'}
      unevaluatedProperties: false
    RecommendRequest:
      type: object
      allOf: [{$ref: '#/components/schemas/Parameters'}]
      properties:
        policy: {$ref: '#/components/schemas/Policy'}
        current_servers:
          description: Servers running or booting now. Left out, the policy's own advice is assumed.
          $ref: '#/components/schemas/Count'
        forecast:
          description: Expected load, from the next step on.
          type: array
          items: {$ref: '#/components/schemas/Amount'}
      unevaluatedProperties: false
    BacktestRequest:
      type: object
      allOf: [{$ref: '#/components/schemas/Parameters'}]
      properties:
        policy: {$ref: '#/components/schemas/Policy'}
        include_load: {$ref: '#/components/schemas/IncludeLoad'}
      unevaluatedProperties: false

    Export:
      description: A monitoring system's reply as it is, or a bare array of load.
      anyOf:
        - {title: Prometheus, type: object, required: [status, data]}
        - {title: CloudWatch get-metric-data, type: object, required: [MetricDataResults]}
        - {title: CloudWatch get-metric-statistics, type: object, required: [Datapoints]}
        - {title: Datadog v1, type: object, required: [series]}
        - {title: Graphite, type: array, items: {type: object, required: [datapoints]}}
        - {title: Load, type: array, items: {$ref: '#/components/schemas/Amount'}}
    Table:
      description: CSV, TSV or a bare column of numbers, as people save them.
      type: string
      examples: ["time,requests\n2026-05-04T10:00:00Z,850\n2026-05-04T10:05:00Z,1200\n"]

    Solved:
      type: object
      required: [algorithm, guarantee, warnings]
      properties:
        algorithm: {enum: [exact, approx]}
        guarantee:
          description: The proven bound on cost over the optimum, or null where no proof applies.
          enum: [1, 4, null]
        start: {type: string, format: date-time, description: When known.}
        step_seconds: {type: number, description: When known.}
        load:
          description: With include_load.
          type: array
          items: {$ref: '#/components/schemas/Amount'}
        warnings: {$ref: '#/components/schemas/Warnings'}

    Schedule:
      type: object
      allOf: [{$ref: '#/components/schemas/Solved'}]
      required: [cost, power_ups, baselines]
      oneOf: [{required: [servers]}, {required: [changes]}]
      properties:
        servers: {type: array, items: {$ref: '#/components/schemas/Count'}}
        changes:
          description: The first step, and each one where the count changes.
          type: array
          items:
            type: object
            required: [step, servers]
            properties:
              step: {type: integer}
              time: {type: string, format: date-time}
              servers: {$ref: '#/components/schemas/Count'}
              ask_step:
                description: With boot_seconds, when to ask for a rise. Negative before the trace.
                type: integer
              ask_time: {type: string, format: date-time}
        cost:
          type: object
          required: [total, operating, power_up]
          properties:
            total: {type: number}
            operating: {type: number}
            power_up: {type: number}
        power_ups: {type: integer, description: Servers started.}
        baselines:
          type: object
          required: [static, follow_load]
          properties:
            static:
              description: Holds the peak need throughout, within each step's bounds.
              $ref: '#/components/schemas/Baseline'
            follow_load:
              description: Runs the fewest servers allowed in every step.
              $ref: '#/components/schemas/Baseline'
        overload:
          description: What `saturate` cut, if anything.
          type: object
          required: [steps, first_step, cut_load]
          properties:
            steps: {type: integer}
            first_step: {type: integer}
            cut_load: {type: number, description: Summed over those steps.}
    Baseline:
      type: object
      required: [cost, power_ups, saving]
      properties:
        cost: {type: number}
        power_ups: {type: integer}
        saving:
          description: The share of this cost that the schedule saves; null unless it is above 0.
          type: [number, 'null']

    Recommendation:
      type: object
      required: [servers, reason, policy, needed_servers, current_servers, warnings]
      properties:
        servers:
          description: How many to have running or booting.
          $ref: '#/components/schemas/Count'
        reason: {type: string, description: A sentence for people; its wording may change.}
        policy: {enum: [adaptive, lazy]}
        needed_servers: {type: integer, description: What the present load alone needs.}
        current_servers: {type: integer, description: As given or assumed.}
        warnings: {$ref: '#/components/schemas/Warnings'}

    Backtest:
      type: object
      allOf: [{$ref: '#/components/schemas/Solved'}]
      required: [optimal, policies]
      properties:
        optimal:
          description: The schedule that `algorithm` finds in hindsight, with no boot delay.
          type: object
          required: [cost, power_ups]
          properties:
            cost: {type: number}
            power_ups: {type: integer}
        policies:
          type: object
          required: [adaptive, lazy, hpa, static]
          properties:
            adaptive: {$ref: '#/components/schemas/Outcome'}
            lazy: {$ref: '#/components/schemas/Outcome'}
            hpa: {$ref: '#/components/schemas/Outcome'}
            static: {$ref: '#/components/schemas/Outcome'}
    Outcome:
      type: object
      required: [cost, power_ups, ratio, unserved_load, servers]
      properties:
        cost: {type: number}
        power_ups: {type: integer}
        ratio:
          description: Cost over the optimum's; null if they differ and that is not above 0.
          type: [number, 'null']
        unserved_load:
          description: The share of load beyond the ready servers' full capacity.
          type: number
          minimum: 0
          maximum: 1
        servers:
          description: Running or booting. The HPA acts within steps, so it shows each step's most.
          type: array
          items: {$ref: '#/components/schemas/Count'}

    Warnings:
      type: array
      items:
        type: object
        required: [code, count, detail]
        properties:
          code:
            description: Stable. Later releases may add more.
            type: string
            examples: [sorted, aligned, merged, filled, resampled, counter_reset, looks_like_counter,
                       empty_series, empty_rows, summary_row, heading_assumed, partial_export,
                       no_guarantee, saturated, overloaded, step_assumed]
          count: {type: integer, description: How often its cause was met.}
          detail: {type: string}

    Problem:
      description: RFC 9457.
      type: object
      required: [type, title, status, code, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        code: {type: string, description: Stable. Each response lists its own.}
        detail: {type: string, description: What to change.}
        field: {type: string, description: The parameter at fault.}
        step: {type: integer, description: 'The step at fault, from 0.'}
        line: {type: integer, description: 'The line at fault, from 1.'}
