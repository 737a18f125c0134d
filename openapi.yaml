openapi: 3.1.0
info:
  title: rightsize
  version: 0.2.0
  summary: How many servers to run, now or next week, and what to reserve, at least cost.
  description: |
    The service stores nothing, and the same request gives the same bytes. Steps count from 0.

    Each parameter can be a JSON field or a query parameter, where a list is comma-separated. The
    query overrides the body. A body is recognised by its content, whatever its `Content-Type`, and
    may be sent with `Content-Encoding: gzip`. Every GET route also takes HEAD. Any other method
    gets 405, and any other path 404. Every reply has an `X-Request-Id`.

    A `multipart/form-data` body has the trace in a part named `load`. A part named after a parameter
    that varies by step, such as `price`, is a second file, which is lined up with the load by time.
    Its own options are query parameters or parts, named after it and a point, as in
    `price.time_column`. They are `column`, `time_column`, `series`, `combine`, `decimal_mark`,
    `date_order` and `timezone`. For a table of `server_types` or `events`, such a name gives a
    field's column, as in `server_types.server_price=on_demand`.

    Where a parameter may be one number or an array, the array has a value for each step. Only JSON
    replies have a schema, so that generated clients have one type for each; ask your client for
    text to read another format. `format=text` is a summary for people, as `text/plain`, and its
    wording may change.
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
        # generated: query schedule
        - {$ref: '#/components/parameters/load'}
        - {$ref: '#/components/parameters/step_seconds'}
        - {$ref: '#/components/parameters/start'}
        - {$ref: '#/components/parameters/max_utilization'}
        - {$ref: '#/components/parameters/server_capacity'}
        - {$ref: '#/components/parameters/max_servers'}
        - {$ref: '#/components/parameters/min_servers'}
        - {$ref: '#/components/parameters/initial_servers'}
        - {$ref: '#/components/parameters/boot_seconds'}
        - {$ref: '#/components/parameters/on_overload'}
        - {$ref: '#/components/parameters/max_scale_up'}
        - {$ref: '#/components/parameters/max_scale_down'}
        - {$ref: '#/components/parameters/scale_down_delay_seconds'}
        - {$ref: '#/components/parameters/spare_servers'}
        - {$ref: '#/components/parameters/server_multiple'}
        - {$ref: '#/components/parameters/allowed_servers'}
        - {$ref: '#/components/parameters/server_price'}
        - {$ref: '#/components/parameters/power_up_cost'}
        - {$ref: '#/components/parameters/idle_cost'}
        - {$ref: '#/components/parameters/peak_cost'}
        - {$ref: '#/components/parameters/cost_exponent'}
        - {$ref: '#/components/parameters/cost_curve'}
        - {$ref: '#/components/parameters/price'}
        - {$ref: '#/components/parameters/delay_cost'}
        - {$ref: '#/components/parameters/cost_per'}
        - {$ref: '#/components/parameters/algorithm'}
        - {$ref: '#/components/parameters/committed_price'}
        - {$ref: '#/components/parameters/committed_servers'}
        - {$ref: '#/components/parameters/column'}
        - {$ref: '#/components/parameters/time_column'}
        - {$ref: '#/components/parameters/end_column'}
        - {$ref: '#/components/parameters/series'}
        - {$ref: '#/components/parameters/combine'}
        - {$ref: '#/components/parameters/aggregate'}
        - {$ref: '#/components/parameters/fill'}
        - {$ref: '#/components/parameters/per_second'}
        - {$ref: '#/components/parameters/counter'}
        - {$ref: '#/components/parameters/decimal_mark'}
        - {$ref: '#/components/parameters/date_order'}
        - {$ref: '#/components/parameters/price_column'}
        - {$ref: '#/components/parameters/price_series'}
        - {$ref: '#/components/parameters/servers_column'}
        - {$ref: '#/components/parameters/load_per_server'}
        - {$ref: '#/components/parameters/timezone'}
        -
          name: format
          in: query
          schema: {type: string, enum: [json, csv, changes, text]}
        - {$ref: '#/components/parameters/include_load'}
        # end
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
          description: |
            The schedule. With `format=csv` or `Accept: text/csv`, the body is `text/csv` instead:

                time,load,servers,utilization
                2026-05-04T10:00:00Z,2.5,3,0.833333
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
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '408': {$ref: '#/components/responses/UploadTimeout'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/UnsupportedEncoding'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/recommend:
    post:
      operationId: recommend
      summary: How many servers to run now
      description: The load is the history, and its last entry is now. Overload is never an error.
      parameters:
        # generated: query recommend
        - {$ref: '#/components/parameters/load'}
        - {$ref: '#/components/parameters/step_seconds'}
        - {$ref: '#/components/parameters/start'}
        - {$ref: '#/components/parameters/max_utilization'}
        - {$ref: '#/components/parameters/server_capacity'}
        - {$ref: '#/components/parameters/max_servers'}
        - {$ref: '#/components/parameters/min_servers'}
        - {$ref: '#/components/parameters/initial_servers'}
        - {$ref: '#/components/parameters/boot_seconds'}
        - {$ref: '#/components/parameters/on_overload'}
        - {$ref: '#/components/parameters/max_scale_up'}
        - {$ref: '#/components/parameters/max_scale_down'}
        - {$ref: '#/components/parameters/scale_down_delay_seconds'}
        - {$ref: '#/components/parameters/spare_servers'}
        - {$ref: '#/components/parameters/server_multiple'}
        - {$ref: '#/components/parameters/allowed_servers'}
        - {$ref: '#/components/parameters/server_price'}
        - {$ref: '#/components/parameters/power_up_cost'}
        - {$ref: '#/components/parameters/idle_cost'}
        - {$ref: '#/components/parameters/peak_cost'}
        - {$ref: '#/components/parameters/cost_exponent'}
        - {$ref: '#/components/parameters/cost_curve'}
        - {$ref: '#/components/parameters/price'}
        - {$ref: '#/components/parameters/delay_cost'}
        - {$ref: '#/components/parameters/cost_per'}
        - {$ref: '#/components/parameters/algorithm'}
        - {$ref: '#/components/parameters/column'}
        - {$ref: '#/components/parameters/time_column'}
        - {$ref: '#/components/parameters/end_column'}
        - {$ref: '#/components/parameters/series'}
        - {$ref: '#/components/parameters/combine'}
        - {$ref: '#/components/parameters/aggregate'}
        - {$ref: '#/components/parameters/fill'}
        - {$ref: '#/components/parameters/per_second'}
        - {$ref: '#/components/parameters/counter'}
        - {$ref: '#/components/parameters/decimal_mark'}
        - {$ref: '#/components/parameters/date_order'}
        - {$ref: '#/components/parameters/price_column'}
        - {$ref: '#/components/parameters/price_series'}
        - {$ref: '#/components/parameters/servers_column'}
        - {$ref: '#/components/parameters/load_per_server'}
        - {$ref: '#/components/parameters/timezone'}
        - {$ref: '#/components/parameters/events'}
        - {$ref: '#/components/parameters/policy'}
        - {$ref: '#/components/parameters/max_unserved'}
        - {$ref: '#/components/parameters/load_type'}
        - {$ref: '#/components/parameters/observed_servers'}
        - {$ref: '#/components/parameters/current_servers'}
        - {$ref: '#/components/parameters/forecast'}
        - {name: format, in: query, schema: {type: string, enum: [json, text]}}
        # end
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
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/backtest:
    post:
      operationId: backtest
      summary: What each autoscaling policy would have cost
      description: |
        Every policy is replayed, whatever `policy` is. With `format=hpa`, the body is
        `application/yaml` instead: the advice as a manifest.
      parameters:
        # generated: query backtest
        - {$ref: '#/components/parameters/load'}
        - {$ref: '#/components/parameters/step_seconds'}
        - {$ref: '#/components/parameters/start'}
        - {$ref: '#/components/parameters/max_utilization'}
        - {$ref: '#/components/parameters/server_capacity'}
        - {$ref: '#/components/parameters/max_servers'}
        - {$ref: '#/components/parameters/min_servers'}
        - {$ref: '#/components/parameters/initial_servers'}
        - {$ref: '#/components/parameters/boot_seconds'}
        - {$ref: '#/components/parameters/on_overload'}
        - {$ref: '#/components/parameters/max_scale_up'}
        - {$ref: '#/components/parameters/max_scale_down'}
        - {$ref: '#/components/parameters/scale_down_delay_seconds'}
        - {$ref: '#/components/parameters/spare_servers'}
        - {$ref: '#/components/parameters/server_multiple'}
        - {$ref: '#/components/parameters/allowed_servers'}
        - {$ref: '#/components/parameters/server_price'}
        - {$ref: '#/components/parameters/power_up_cost'}
        - {$ref: '#/components/parameters/idle_cost'}
        - {$ref: '#/components/parameters/peak_cost'}
        - {$ref: '#/components/parameters/cost_exponent'}
        - {$ref: '#/components/parameters/cost_curve'}
        - {$ref: '#/components/parameters/price'}
        - {$ref: '#/components/parameters/delay_cost'}
        - {$ref: '#/components/parameters/cost_per'}
        - {$ref: '#/components/parameters/algorithm'}
        - {$ref: '#/components/parameters/committed_price'}
        - {$ref: '#/components/parameters/committed_servers'}
        - {$ref: '#/components/parameters/column'}
        - {$ref: '#/components/parameters/time_column'}
        - {$ref: '#/components/parameters/end_column'}
        - {$ref: '#/components/parameters/series'}
        - {$ref: '#/components/parameters/combine'}
        - {$ref: '#/components/parameters/aggregate'}
        - {$ref: '#/components/parameters/fill'}
        - {$ref: '#/components/parameters/per_second'}
        - {$ref: '#/components/parameters/counter'}
        - {$ref: '#/components/parameters/decimal_mark'}
        - {$ref: '#/components/parameters/date_order'}
        - {$ref: '#/components/parameters/price_column'}
        - {$ref: '#/components/parameters/price_series'}
        - {$ref: '#/components/parameters/servers_column'}
        - {$ref: '#/components/parameters/load_per_server'}
        - {$ref: '#/components/parameters/timezone'}
        - {$ref: '#/components/parameters/events'}
        - {$ref: '#/components/parameters/policy'}
        - {$ref: '#/components/parameters/max_unserved'}
        - {$ref: '#/components/parameters/load_type'}
        - {$ref: '#/components/parameters/observed_servers'}
        - {$ref: '#/components/parameters/hpa_utilization'}
        - {$ref: '#/components/parameters/hpa_window_seconds'}
        - {$ref: '#/components/parameters/hpa_min_servers'}
        - {$ref: '#/components/parameters/frontier'}
        - {$ref: '#/components/parameters/include_unserved'}
        - {$ref: '#/components/parameters/name'}
        -
          name: format
          in: query
          schema: {type: string, enum: [json, hpa, text]}
        - {$ref: '#/components/parameters/include_load'}
        # end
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
                optimal: {cost: 12, cost_per_month: 175200, power_ups: 2, server_hours: 0.1}
                policies:
                  adaptive: &outcome
                    cost: 12
                    cost_per_month: 175200
                    power_ups: 2
                    server_hours: 0.1
                    ratio: 1
                    unserved_load: 0
                    servers: [2, 2, 2]
                  lazy: *outcome
                  hpa:
                    cost: 12
                    cost_per_month: 175200
                    power_ups: 2
                    server_hours: 0.1
                    ratio: 1
                    unserved_load: 0
                    settings: {hpa_utilization: 1, hpa_window_seconds: 300, hpa_min_servers: 1}
                    servers: [2, 2, 2]
                  static: *outcome
                warnings: []
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '408': {$ref: '#/components/responses/UploadTimeout'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/UnsupportedEncoding'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/plan:
    post:
      operationId: plan
      summary: A timetable for the week after a history
      description: >-
        `format=aws` gives an array of inputs for the AWS CLI, `format=keda` a ScaledObject, and
        `format=csv` a row for each change. Their warnings are in the `Rightsize-Warnings` header.
      parameters:
        # generated: query plan
        - {$ref: '#/components/parameters/load'}
        - {$ref: '#/components/parameters/step_seconds'}
        - {$ref: '#/components/parameters/start'}
        - {$ref: '#/components/parameters/max_utilization'}
        - {$ref: '#/components/parameters/server_capacity'}
        - {$ref: '#/components/parameters/max_servers'}
        - {$ref: '#/components/parameters/min_servers'}
        - {$ref: '#/components/parameters/initial_servers'}
        - {$ref: '#/components/parameters/boot_seconds'}
        - {$ref: '#/components/parameters/on_overload'}
        - {$ref: '#/components/parameters/max_scale_up'}
        - {$ref: '#/components/parameters/max_scale_down'}
        - {$ref: '#/components/parameters/scale_down_delay_seconds'}
        - {$ref: '#/components/parameters/spare_servers'}
        - {$ref: '#/components/parameters/server_multiple'}
        - {$ref: '#/components/parameters/allowed_servers'}
        - {$ref: '#/components/parameters/server_price'}
        - {$ref: '#/components/parameters/power_up_cost'}
        - {$ref: '#/components/parameters/idle_cost'}
        - {$ref: '#/components/parameters/peak_cost'}
        - {$ref: '#/components/parameters/cost_exponent'}
        - {$ref: '#/components/parameters/cost_curve'}
        - {$ref: '#/components/parameters/price'}
        - {$ref: '#/components/parameters/delay_cost'}
        - {$ref: '#/components/parameters/cost_per'}
        - {$ref: '#/components/parameters/algorithm'}
        - {$ref: '#/components/parameters/column'}
        - {$ref: '#/components/parameters/time_column'}
        - {$ref: '#/components/parameters/end_column'}
        - {$ref: '#/components/parameters/series'}
        - {$ref: '#/components/parameters/combine'}
        - {$ref: '#/components/parameters/aggregate'}
        - {$ref: '#/components/parameters/fill'}
        - {$ref: '#/components/parameters/per_second'}
        - {$ref: '#/components/parameters/counter'}
        - {$ref: '#/components/parameters/decimal_mark'}
        - {$ref: '#/components/parameters/date_order'}
        - {$ref: '#/components/parameters/price_column'}
        - {$ref: '#/components/parameters/price_series'}
        - {$ref: '#/components/parameters/servers_column'}
        - {$ref: '#/components/parameters/load_per_server'}
        - {$ref: '#/components/parameters/timezone'}
        - {$ref: '#/components/parameters/events'}
        - {$ref: '#/components/parameters/max_unserved'}
        - {$ref: '#/components/parameters/hpa_utilization'}
        - {$ref: '#/components/parameters/hpa_window_seconds'}
        - {$ref: '#/components/parameters/hpa_min_servers'}
        - {$ref: '#/components/parameters/repeat'}
        - {$ref: '#/components/parameters/max_changes'}
        - {$ref: '#/components/parameters/name'}
        -
          name: format
          in: query
          schema: {type: string, enum: [json, csv, aws, keda, text]}
        - {$ref: '#/components/parameters/include_load'}
        # end
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
                - $ref: '#/components/schemas/PlanRequest'
                - $ref: '#/components/schemas/Export'
            example:
              load: [4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4]
              start: '2026-05-04T00:00:00Z'
              step_seconds: 1d
              server_capacity: 1
              server_price: 1
          text/csv:
            schema: {$ref: '#/components/schemas/Table'}
      responses:
        '200':
          description: The plan.
          headers:
            Server-Timing: {$ref: '#/components/headers/Server-Timing'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Plan'}
              example:
                repeat: day
                timezone: UTC
                timetable: [{days: [mon, tue, wed, thu, fri, sat, sun], time: '00:00', servers: 4}]
                start: '2026-05-25T00:00:00Z'
                step_seconds: 86400
                servers: [4, 4, 4, 4, 4, 4, 4]
                unusual_days: []
                check:
                  {days: 7, unserved_load: 0, cost_per_month: 2920, fixed_servers: 4, saving: 0}
                warnings:
                  - code: no_shape
                    count: 1
                    detail: >-
                      the load has no daily or weekly shape that a timetable could use, so the plan
                      is a fixed count
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '408': {$ref: '#/components/responses/UploadTimeout'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/UnsupportedEncoding'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/mix:
    post:
      operationId: mix
      summary: The cheapest mix of server types for a trace
      parameters:
        # generated: query mix
        - {$ref: '#/components/parameters/load'}
        - {$ref: '#/components/parameters/step_seconds'}
        - {$ref: '#/components/parameters/start'}
        - {$ref: '#/components/parameters/max_utilization'}
        - {$ref: '#/components/parameters/server_types'}
        - {$ref: '#/components/parameters/column'}
        - {$ref: '#/components/parameters/time_column'}
        - {$ref: '#/components/parameters/end_column'}
        - {$ref: '#/components/parameters/series'}
        - {$ref: '#/components/parameters/combine'}
        - {$ref: '#/components/parameters/aggregate'}
        - {$ref: '#/components/parameters/fill'}
        - {$ref: '#/components/parameters/per_second'}
        - {$ref: '#/components/parameters/counter'}
        - {$ref: '#/components/parameters/decimal_mark'}
        - {$ref: '#/components/parameters/date_order'}
        - {$ref: '#/components/parameters/price_column'}
        - {$ref: '#/components/parameters/price_series'}
        - {$ref: '#/components/parameters/servers_column'}
        - {$ref: '#/components/parameters/load_per_server'}
        - {$ref: '#/components/parameters/timezone'}
        -
          name: format
          in: query
          schema: {type: string, enum: [json, csv, text]}
        - {$ref: '#/components/parameters/include_load'}
        # end
      requestBody:
        content:
          application/json:
            schema:
              anyOf:
                - $ref: '#/components/schemas/MixRequest'
                - $ref: '#/components/schemas/Export'
            example:
              load: [1, 5]
              step_seconds: 3600
              server_types:
                - {name: small, server_capacity: 1, server_price: 1, power_up_cost: 0}
                - {name: large, server_capacity: 4, server_price: 2, power_up_cost: 0}
          text/csv:
            schema: {$ref: '#/components/schemas/Table'}
      responses:
        '200':
          description: The counts, and a proven bound. `format=csv` gives a column for each type.
          headers:
            Server-Timing: {$ref: '#/components/headers/Server-Timing'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Mix'}
              example:
                step_seconds: 3600
                types:
                  - {name: small, server_capacity: 1, servers: [1, 1], cost: 2, cost_per_month: 730,
                     power_ups: 1, server_hours: 2}
                  - {name: large, server_capacity: 4, servers: [0, 1], cost: 2, cost_per_month: 730,
                     power_ups: 1, server_hours: 1}
                cost: {total: 4, operating: 4, power_up: 0, per_month: 1460}
                lower_bound: 4
                gap: 0
                baselines:
                  best_single_type: {name: small, cost: 6, cost_per_month: 2190, power_ups: 5,
                                     saving: 0.3333333333333333}
                warnings: []
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '408': {$ref: '#/components/responses/UploadTimeout'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/UnsupportedEncoding'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/scan:
    get:
      operationId: getScan
      summary: What to change in the cluster
      description: |
        The latest scan, which `serve --scan` repeats once a day. Until the first has ended, the reply
        is 503 with the code `loading` and its progress. Each format but `json` has a body of its own.
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [json, text, csv, patches, pools]}}
      responses:
        '200':
          description: The workloads, from the highest saving on.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Scan'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '422': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}

  /v1/scan/workload:
    get:
      operationId: getScannedWorkload
      summary: One workload of the latest scan, with its chart
      parameters:
        - {name: namespace, in: query, required: true, schema: {type: string}}
        - {name: name, in: query, required: true, schema: {type: string}}
        - {name: kind, in: query, schema: {type: string}}
      responses:
        '200':
          description: The workload.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Workload'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '422': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}

  /v1/pools:
    get:
      operationId: listPools
      summary: The pools and their state
      responses:
        '200':
          description: Each pool, as this replica sees it.
          content:
            application/json:
              schema:
                type: object
                required: [pools]
                properties:
                  pools: {type: array, items: {$ref: '#/components/schemas/Pool'}}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}

  /v1/pools/{name}/backtest:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}, example: web}
    get:
      operationId: backtestPool
      summary: The backtest of a pool's history
      description: |
        What really ran comes from `current_servers_query`. The query overrides the pool. With
        `format=hpa`, the body is `application/yaml` instead: the advice as a manifest.
      parameters:
        # generated: pool_query backtest
        - {$ref: '#/components/parameters/max_utilization'}
        - {$ref: '#/components/parameters/server_capacity'}
        - {$ref: '#/components/parameters/max_servers'}
        - {$ref: '#/components/parameters/min_servers'}
        - {$ref: '#/components/parameters/initial_servers'}
        - {$ref: '#/components/parameters/boot_seconds'}
        - {$ref: '#/components/parameters/on_overload'}
        - {$ref: '#/components/parameters/max_scale_up'}
        - {$ref: '#/components/parameters/max_scale_down'}
        - {$ref: '#/components/parameters/scale_down_delay_seconds'}
        - {$ref: '#/components/parameters/spare_servers'}
        - {$ref: '#/components/parameters/server_multiple'}
        - {$ref: '#/components/parameters/allowed_servers'}
        - {$ref: '#/components/parameters/server_price'}
        - {$ref: '#/components/parameters/power_up_cost'}
        - {$ref: '#/components/parameters/idle_cost'}
        - {$ref: '#/components/parameters/peak_cost'}
        - {$ref: '#/components/parameters/cost_exponent'}
        - {$ref: '#/components/parameters/cost_curve'}
        - {$ref: '#/components/parameters/price'}
        - {$ref: '#/components/parameters/delay_cost'}
        - {$ref: '#/components/parameters/cost_per'}
        - {$ref: '#/components/parameters/algorithm'}
        - {$ref: '#/components/parameters/committed_price'}
        - {$ref: '#/components/parameters/committed_servers'}
        - {$ref: '#/components/parameters/timezone'}
        - {$ref: '#/components/parameters/events'}
        - {$ref: '#/components/parameters/policy'}
        - {$ref: '#/components/parameters/max_unserved'}
        - {$ref: '#/components/parameters/load_type'}
        - {$ref: '#/components/parameters/observed_servers'}
        - {$ref: '#/components/parameters/hpa_utilization'}
        - {$ref: '#/components/parameters/hpa_window_seconds'}
        - {$ref: '#/components/parameters/hpa_min_servers'}
        - {$ref: '#/components/parameters/frontier'}
        - {$ref: '#/components/parameters/include_unserved'}
        - {$ref: '#/components/parameters/name'}
        -
          name: format
          in: query
          schema: {type: string, enum: [json, hpa, text]}
        - {$ref: '#/components/parameters/include_load'}
        # end
      responses:
        '200':
          description: Each policy beside the optimum.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Backtest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/pools/{name}/plan:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}, example: web}
    get:
      operationId: planPool
      summary: A timetable from a pool's history
      description: The query overrides the pool. `name` is the pool's if left out.
      parameters:
        # generated: pool_query plan
        - {$ref: '#/components/parameters/max_utilization'}
        - {$ref: '#/components/parameters/server_capacity'}
        - {$ref: '#/components/parameters/max_servers'}
        - {$ref: '#/components/parameters/min_servers'}
        - {$ref: '#/components/parameters/initial_servers'}
        - {$ref: '#/components/parameters/boot_seconds'}
        - {$ref: '#/components/parameters/on_overload'}
        - {$ref: '#/components/parameters/max_scale_up'}
        - {$ref: '#/components/parameters/max_scale_down'}
        - {$ref: '#/components/parameters/scale_down_delay_seconds'}
        - {$ref: '#/components/parameters/spare_servers'}
        - {$ref: '#/components/parameters/server_multiple'}
        - {$ref: '#/components/parameters/allowed_servers'}
        - {$ref: '#/components/parameters/server_price'}
        - {$ref: '#/components/parameters/power_up_cost'}
        - {$ref: '#/components/parameters/idle_cost'}
        - {$ref: '#/components/parameters/peak_cost'}
        - {$ref: '#/components/parameters/cost_exponent'}
        - {$ref: '#/components/parameters/cost_curve'}
        - {$ref: '#/components/parameters/price'}
        - {$ref: '#/components/parameters/delay_cost'}
        - {$ref: '#/components/parameters/cost_per'}
        - {$ref: '#/components/parameters/algorithm'}
        - {$ref: '#/components/parameters/timezone'}
        - {$ref: '#/components/parameters/events'}
        - {$ref: '#/components/parameters/max_unserved'}
        - {$ref: '#/components/parameters/hpa_utilization'}
        - {$ref: '#/components/parameters/hpa_window_seconds'}
        - {$ref: '#/components/parameters/hpa_min_servers'}
        - {$ref: '#/components/parameters/repeat'}
        - {$ref: '#/components/parameters/max_changes'}
        - {$ref: '#/components/parameters/name'}
        -
          name: format
          in: query
          schema: {type: string, enum: [json, csv, aws, keda, text]}
        - {$ref: '#/components/parameters/include_load'}
        # end
      responses:
        '200':
          description: The plan.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Plan'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/pools/{name}/agones:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}, example: web}
    post:
      operationId: agonesWebhook
      summary: The webhook of an Agones FleetAutoscaler
      requestBody:
        content:
          application/json:
            schema: {type: object, required: [request], description: A FleetAutoscaleReview.}
            example: {request: {uid: a1, status: {replicas: 9, allocatedReplicas: 5}}}
      responses:
        '200':
          description: The count to run. Any doubt is an error, on which Agones changes nothing.
          content:
            application/json:
              schema:
                type: object
                required: [response]
                properties:
                  response:
                    type: object
                    required: [uid, scale, replicas]
                    properties:
                      uid: {type: string}
                      scale: {type: boolean}
                      replicas: {type: integer}
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '504': {$ref: '#/components/responses/Deadline'}

  /v1/pools/{name}/recommendation:
    get:
      operationId: recommendForPool
      summary: How many servers a pool should run now
      description: It answers as /v1/recommend does, for the pool's history up to this moment.
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}, example: web}
      responses:
        '200': {$ref: '#/components/responses/Recommendation'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '405': {$ref: '#/components/responses/MethodNotAllowed'}
        '422': {$ref: '#/components/responses/Invalid'}
        '500': {$ref: '#/components/responses/WrongResult'}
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

  parameters:
    # generated: parameters
    load:
      name: load
      in: query
      description: 'The load in each step, in any unit, unless a trace file gives it.'
      schema: {type: string, description: Numbers separated by commas.}
    step_seconds:
      name: step_seconds
      in: query
      description: The length of a step. A trace with times is resampled to it.
      schema: {$ref: '#/components/schemas/step_seconds'}
    start:
      name: start
      in: query
      description: 'The time of the first step, for a trace with no dates.'
      schema: {$ref: '#/components/schemas/start'}
    max_utilization:
      name: max_utilization
      in: query
      description: How busy a server may be; the rest is headroom.
      schema: {$ref: '#/components/schemas/max_utilization'}
    server_capacity:
      name: server_capacity
      in: query
      description: 'The load that one fully busy server carries, in the load''s own unit.'
      schema: {$ref: '#/components/schemas/server_capacity'}
    max_servers:
      name: max_servers
      in: query
      description: 'The most servers that may run; no limit if left out, where the answer allows.'
      schema:
        oneOf:
          - {type: integer, minimum: 0, maximum: 1000000000}
          - {type: string, description: Numbers separated by commas.}
    min_servers:
      name: min_servers
      in: query
      description: The fewest servers that may run. For a recommendation it may go on past the
        present.
      schema:
        oneOf:
          - {type: integer, minimum: 0, maximum: 1000000000}
          - {type: string, description: Numbers separated by commas.}
    initial_servers:
      name: initial_servers
      in: query
      description: The servers that are running before the first step.
      schema: {$ref: '#/components/schemas/initial_servers'}
    boot_seconds:
      name: boot_seconds
      in: query
      description: The time from asking for a server until it is ready.
      schema: {$ref: '#/components/schemas/boot_seconds'}
    on_overload:
      name: on_overload
      in: query
      description: Whether to refuse or to cut load that max_servers cannot carry.
      schema: {$ref: '#/components/schemas/on_overload'}
    max_scale_up:
      name: max_scale_up
      in: query
      description: The most that the count may rise from one step to the next.
      schema: {$ref: '#/components/schemas/max_scale_up'}
    max_scale_down:
      name: max_scale_down
      in: query
      description: The most that the count may fall from one step to the next.
      schema: {$ref: '#/components/schemas/max_scale_down'}
    scale_down_delay_seconds:
      name: scale_down_delay_seconds
      in: query
      description: Also meet the need of every step that began at most this long before.
      schema: {$ref: '#/components/schemas/scale_down_delay_seconds'}
    spare_servers:
      name: spare_servers
      in: query
      description: Run at least this many more servers than the load fills.
      schema: {$ref: '#/components/schemas/spare_servers'}
    server_multiple:
      name: server_multiple
      in: query
      description: The count must be a multiple of this.
      schema: {$ref: '#/components/schemas/server_multiple'}
    allowed_servers:
      name: allowed_servers
      in: query
      description: The count must be one of these.
      schema: {type: string, description: Numbers separated by commas.}
    server_price:
      name: server_price
      in: query
      description: The price of one server for one hour.
      schema: {$ref: '#/components/schemas/server_price'}
    power_up_cost:
      name: power_up_cost
      in: query
      description: The cost of starting one server; the cost of its boot_seconds if left out.
      schema: {$ref: '#/components/schemas/power_up_cost'}
    idle_cost:
      name: idle_cost
      in: query
      description: The cost of one idle server.
      schema: {$ref: '#/components/schemas/idle_cost'}
    peak_cost:
      name: peak_cost
      in: query
      description: The cost of one fully busy server; idle_cost if left out.
      schema: {$ref: '#/components/schemas/peak_cost'}
    cost_exponent:
      name: cost_exponent
      in: query
      description: A server costs idle_cost + (peak_cost - idle_cost) * utilisation^cost_exponent.
      schema: {$ref: '#/components/schemas/cost_exponent'}
    cost_curve:
      name: cost_curve
      in: query
      description: 'In place of those three: 2 to 1001 costs, evenly spaced from idle to fully busy.'
      schema: {type: string, description: Numbers separated by commas.}
    price:
      name: price
      in: query
      description: 'Multiplies a server''s cost, as a tariff does. For the hourly price, see
        server_price.'
      schema:
        oneOf:
          - {type: number}
          - {type: string, description: Numbers separated by commas.}
    delay_cost:
      name: delay_cost
      in: query
      description: 'The cost of queueing: each server at utilisation u adds this times u / (1 - u).'
      schema: {$ref: '#/components/schemas/delay_cost'}
    cost_per:
      name: cost_per
      in: query
      description: The length of time that a server's cost and delay_cost are for.
      schema: {$ref: '#/components/schemas/cost_per'}
    algorithm:
      name: algorithm
      in: query
      description: 'Find the optimum, or the best schedule whose counts are powers of two.'
      schema: {$ref: '#/components/schemas/algorithm'}
    committed_price:
      name: committed_price
      in: query
      description: 'The hourly price of a reserved server, which is paid whether it runs or not.'
      schema: {$ref: '#/components/schemas/committed_price'}
    committed_servers:
      name: committed_servers
      in: query
      description: How many are reserved; the best number if left out.
      schema: {$ref: '#/components/schemas/committed_servers'}
    server_types:
      name: server_types
      in: query
      description: 'Up to 16 kinds of server, each with its own capacity, price, start cost and
        bounds.'
      schema: {type: string, description: The text of a JSON or CSV file.}
    column:
      name: column
      in: query
      description: 'The heading, or number from 1, of the column that holds the load.'
      schema: {$ref: '#/components/schemas/column'}
    time_column:
      name: time_column
      in: query
      description: 'The same for the time, or none to take the rows in order.'
      schema: {$ref: '#/components/schemas/time_column'}
    end_column:
      name: end_column
      in: query
      description: 'For a row for each job: the column of its end. The load is what runs at once.'
      schema: {$ref: '#/components/schemas/end_column'}
    series:
      name: series
      in: query
      description: 'The series to use: its name, its number from 1, or part of its name.'
      schema: {$ref: '#/components/schemas/series'}
    combine:
      name: combine
      in: query
      description: How to join several series or columns into one.
      schema: {$ref: '#/components/schemas/combine'}
    aggregate:
      name: aggregate
      in: query
      description: 'How to join rows that share a step; max if left out, but count for an access log.'
      schema: {$ref: '#/components/schemas/aggregate'}
    fill:
      name: fill
      in: query
      description: 'Whether a missing step takes its larger neighbour, or zero.'
      schema: {$ref: '#/components/schemas/fill'}
    per_second:
      name: per_second
      in: query
      description: 'The values are totals for each step, so divide them by its length.'
      schema: {$ref: '#/components/schemas/per_second'}
    counter:
      name: counter
      in: query
      description: 'The trace is a cumulative counter, so use its rate a second.'
      schema: {$ref: '#/components/schemas/counter'}
    decimal_mark:
      name: decimal_mark
      in: query
      description: For a table whose numbers could be read either way.
      schema: {$ref: '#/components/schemas/decimal_mark'}
    date_order:
      name: date_order
      in: query
      description: For a table whose dates could be read either way.
      schema: {$ref: '#/components/schemas/date_order'}
    price_column:
      name: price_column
      in: query
      description: 'The column that holds price, in the load''s file or in the price''s own.'
      schema: {$ref: '#/components/schemas/price_column'}
    price_series:
      name: price_series
      in: query
      description: 'The series to use, if the price''s own file has several.'
      schema: {$ref: '#/components/schemas/price_series'}
    servers_column:
      name: servers_column
      in: query
      description: 'The column that holds observed_servers, in the load''s file or in its own.'
      schema: {$ref: '#/components/schemas/servers_column'}
    load_per_server:
      name: load_per_server
      in: query
      description: 'The load is an average over the observed servers, so multiply it by them.'
      schema: {$ref: '#/components/schemas/load_per_server'}
    timezone:
      name: timezone
      in: query
      description: 'A zone such as Europe/Berlin, for plans and for times with no offset; UTC if left
        out.'
      schema: {$ref: '#/components/schemas/timezone'}
    events:
      name: events
      in: query
      description: 'Times that you know about, each with a load factor, other bounds, or ignore.'
      schema: {type: string, description: The text of a JSON or CSV file.}
    policy:
      name: policy
      in: query
      description: 'The live policy that recommends, or that a backtest''s summary is about.'
      schema: {$ref: '#/components/schemas/policy'}
    max_unserved:
      name: max_unserved
      in: query
      description: 'The share of load that may be dropped, such as 1%, which is a plan''s default.'
      schema: {$ref: '#/components/schemas/max_unserved'}
    load_type:
      name: load_type
      in: query
      description: 'Whether the load is counted before it reaches the servers, or measured on them.'
      schema: {$ref: '#/components/schemas/load_type'}
    observed_servers:
      name: observed_servers
      in: query
      description: The servers that were really running or booting in each step.
      schema:
        oneOf:
          - {type: integer, minimum: 0, maximum: 1000000000}
          - {type: string, description: Numbers separated by commas.}
    current_servers:
      name: current_servers
      in: query
      description: The servers now running or booting; the policy's last advice if left out.
      schema: {$ref: '#/components/schemas/current_servers'}
    forecast:
      name: forecast
      in: query
      description: 'The load that you expect, from the next step on.'
      schema: {type: string, description: Numbers separated by commas.}
    hpa_utilization:
      name: hpa_utilization
      in: query
      description: 'Your HPA''s target utilisation; in a backtest, max_utilization if left out.'
      schema: {$ref: '#/components/schemas/hpa_utilization'}
    hpa_window_seconds:
      name: hpa_window_seconds
      in: query
      description: Your HPA's stabilisation window for scaling down.
      schema: {$ref: '#/components/schemas/hpa_window_seconds'}
    hpa_min_servers:
      name: hpa_min_servers
      in: query
      description: 'Your HPA''s minReplicas, if it is above min_servers.'
      schema: {$ref: '#/components/schemas/hpa_min_servers'}
    frontier:
      name: frontier
      in: query
      description: 'Add what adaptive, a tuned HPA and a fixed fleet cost at several risks.'
      schema: {$ref: '#/components/schemas/frontier'}
    include_unserved:
      name: include_unserved
      in: query
      description: Add the load that each policy dropped in each step.
      schema: {$ref: '#/components/schemas/include_unserved'}
    repeat:
      name: repeat
      in: query
      description: Whether the timetable is for a day or a week; auto takes the cheaper.
      schema: {$ref: '#/components/schemas/repeat'}
    max_changes:
      name: max_changes
      in: query
      description: The most changes of count in that day or week.
      schema: {$ref: '#/components/schemas/max_changes'}
    name:
      name: name
      in: query
      description: 'The Auto Scaling group or the Deployment, for settings that are ready to apply.'
      schema: {$ref: '#/components/schemas/name'}
    include_load:
      name: include_load
      in: query
      description: 'Add the load, as it was read, to a JSON reply.'
      schema: {$ref: '#/components/schemas/include_load'}
    # end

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
              step 14 needs 12 servers but max_servers is 10, and the peak, at step 90, needs 31:
              raise max_servers or server_capacity, or set on_overload to saturate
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
                       partial_data, loading, prometheus_failed]
          example:
            type: about:blank
            title: Service Unavailable
            status: 503
            code: busy
            detail: >-
              every worker is busy and the queue is full: try again shortly, or add replicas
    WrongResult:
      description: The result failed the check on every reply, so it was withheld. Please report it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
            properties:
              code:
                enum: [wrong_result]
          example:
            type: about:blank
            title: Internal Server Error
            status: 500
            code: wrong_result
            step: 2
            detail: >-
              the result was withheld, because the schedule is below the need. This is a fault in
              rightsize: please report it with the request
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
    PerMonth: {type: number, description: The cost scaled to 730 hours. It needs the step's length.}
    ServerHours: {type: number, description: Over the whole trace. It needs the step's length.}

    # generated: schemas
    load:
      description: 'The load in each step, in any unit, unless a trace file gives it.'
      type: array
      items: {type: number, minimum: 0}
    step_seconds:
      description: The length of a step. A trace with times is resampled to it.
      oneOf:
        - {type: number, minimum: 0.001, maximum: 31622400}
        - {type: string, examples: [90s, 5m]}
    start:
      description: 'The time of the first step, for a trace with no dates.'
      type: string
      format: date-time
    max_utilization:
      description: How busy a server may be; the rest is headroom.
      oneOf:
        - {type: number, exclusiveMinimum: 0, maximum: 1}
        - {type: string, examples: [70%]}
      default: 1
    server_capacity:
      description: 'The load that one fully busy server carries, in the load''s own unit.'
      oneOf:
        - {type: number, exclusiveMinimum: 0}
        - {type: string, examples: [500m]}
      default: 1
    max_servers:
      description: 'The most servers that may run; no limit if left out, where the answer allows.'
      oneOf:
        - {type: integer, minimum: 0, maximum: 1000000000}
        -
          type: array
          items: {type: integer, minimum: 0, maximum: 1000000000}
    min_servers:
      description: The fewest servers that may run. For a recommendation it may go on past the
        present.
      oneOf:
        - {type: integer, minimum: 0, maximum: 1000000000}
        -
          type: array
          items: {type: integer, minimum: 0, maximum: 1000000000}
      default: 0
    initial_servers:
      description: The servers that are running before the first step.
      type: integer
      minimum: 0
      maximum: 1000000000
      default: 0
    boot_seconds:
      description: The time from asking for a server until it is ready.
      oneOf:
        - {type: number, minimum: 0, maximum: 86400}
        - {type: string, examples: [90s, 5m]}
      default: 0
    on_overload:
      description: Whether to refuse or to cut load that max_servers cannot carry.
      type: string
      enum: [error, saturate]
      default: error
    max_scale_up:
      description: The most that the count may rise from one step to the next.
      type: integer
      minimum: 0
      maximum: 1000000000
    max_scale_down:
      description: The most that the count may fall from one step to the next.
      type: integer
      minimum: 0
      maximum: 1000000000
    scale_down_delay_seconds:
      description: Also meet the need of every step that began at most this long before.
      oneOf:
        - {type: number, minimum: 0, maximum: 31622400}
        - {type: string, examples: [90s, 5m]}
      default: 0
    spare_servers:
      description: Run at least this many more servers than the load fills.
      type: integer
      minimum: 0
      maximum: 1000000000
      default: 0
    server_multiple:
      description: The count must be a multiple of this.
      type: integer
      minimum: 1
      maximum: 1000000000
      default: 1
    allowed_servers:
      description: The count must be one of these.
      type: array
      items: {type: integer, minimum: 0, maximum: 1000000000}
    server_price:
      description: The price of one server for one hour.
      type: number
      minimum: 0
    power_up_cost:
      description: The cost of starting one server; the cost of its boot_seconds if left out.
      type: number
      minimum: 0
    idle_cost:
      description: The cost of one idle server.
      type: number
      minimum: 0
      default: 1
    peak_cost:
      description: The cost of one fully busy server; idle_cost if left out.
      type: number
      minimum: 0
    cost_exponent:
      description: A server costs idle_cost + (peak_cost - idle_cost) * utilisation^cost_exponent.
      type: number
      exclusiveMinimum: 0
      default: 1
    cost_curve:
      description: 'In place of those three: 2 to 1001 costs, evenly spaced from idle to fully busy.'
      type: array
      items: {type: number, minimum: 0}
    price:
      description: 'Multiplies a server''s cost, as a tariff does. For the hourly price, see
        server_price.'
      oneOf: [{type: number}, {type: array, items: {type: number}}]
      default: 1
    delay_cost:
      description: 'The cost of queueing: each server at utilisation u adds this times u / (1 - u).'
      type: number
      minimum: 0
      default: 0
    cost_per:
      description: The length of time that a server's cost and delay_cost are for.
      type: string
      enum: [step, hour]
      default: step
    algorithm:
      description: 'Find the optimum, or the best schedule whose counts are powers of two.'
      type: string
      enum: [exact, approx]
      default: exact
    committed_price:
      description: 'The hourly price of a reserved server, which is paid whether it runs or not.'
      type: number
      minimum: 0
    committed_servers:
      description: How many are reserved; the best number if left out.
      type: integer
      minimum: 0
      maximum: 1000000000
    server_types:
      description: 'Up to 16 kinds of server, each with its own capacity, price, start cost and
        bounds.'
      type: array
      maxItems: 16
      items: {$ref: '#/components/schemas/ServerType'}
    column:
      description: 'The heading, or number from 1, of the column that holds the load.'
      type: string
    time_column:
      description: 'The same for the time, or none to take the rows in order.'
      type: string
    end_column:
      description: 'For a row for each job: the column of its end. The load is what runs at once.'
      type: string
    series:
      description: 'The series to use: its name, its number from 1, or part of its name.'
      type: string
    combine:
      description: How to join several series or columns into one.
      type: string
      enum: [sum, max]
    aggregate:
      description: 'How to join rows that share a step; max if left out, but count for an access log.'
      type: string
      enum: [max, mean, sum, count]
    fill:
      description: 'Whether a missing step takes its larger neighbour, or zero.'
      type: string
      enum: [neighbour, zero]
      default: neighbour
    per_second:
      description: 'The values are totals for each step, so divide them by its length.'
      type: boolean
      default: false
    counter:
      description: 'The trace is a cumulative counter, so use its rate a second.'
      type: boolean
      default: false
    decimal_mark:
      description: For a table whose numbers could be read either way.
      type: string
      enum: [point, comma]
    date_order:
      description: For a table whose dates could be read either way.
      type: string
      enum: [day_first, month_first]
    price_column:
      description: 'The column that holds price, in the load''s file or in the price''s own.'
      type: string
    price_series:
      description: 'The series to use, if the price''s own file has several.'
      type: string
    servers_column:
      description: 'The column that holds observed_servers, in the load''s file or in its own.'
      type: string
    load_per_server:
      description: 'The load is an average over the observed servers, so multiply it by them.'
      type: boolean
      default: false
    timezone:
      description: 'A zone such as Europe/Berlin, for plans and for times with no offset; UTC if left
        out.'
      type: string
    events:
      description: 'Times that you know about, each with a load factor, other bounds, or ignore.'
      type: array
      maxItems: 200
      items: {$ref: '#/components/schemas/Event'}
    policy:
      description: 'The live policy that recommends, or that a backtest''s summary is about.'
      type: string
      enum: [adaptive, lazy]
      default: adaptive
    max_unserved:
      description: 'The share of load that may be dropped, such as 1%, which is a plan''s default.'
      oneOf:
        - {type: number, minimum: 0, maximum: 0.99}
        - {type: string, examples: [70%]}
    load_type:
      description: 'Whether the load is counted before it reaches the servers, or measured on them.'
      type: string
      enum: [offered, served]
      default: offered
    observed_servers:
      description: The servers that were really running or booting in each step.
      oneOf:
        - {type: integer, minimum: 0, maximum: 1000000000}
        -
          type: array
          items: {type: integer, minimum: 0, maximum: 1000000000}
    current_servers:
      description: The servers now running or booting; the policy's last advice if left out.
      type: integer
      minimum: 0
      maximum: 1000000000
    forecast:
      description: 'The load that you expect, from the next step on.'
      type: array
      items: {type: number, minimum: 0}
    hpa_utilization:
      description: 'Your HPA''s target utilisation; in a backtest, max_utilization if left out.'
      oneOf:
        - {type: number, exclusiveMinimum: 0, maximum: 1}
        - {type: string, examples: [70%]}
    hpa_window_seconds:
      description: Your HPA's stabilisation window for scaling down.
      oneOf:
        - {type: number, minimum: 0, maximum: 86400}
        - {type: string, examples: [90s, 5m]}
      default: 300
    hpa_min_servers:
      description: 'Your HPA''s minReplicas, if it is above min_servers.'
      type: integer
      minimum: 0
      maximum: 1000000000
      default: 1
    frontier:
      description: 'Add what adaptive, a tuned HPA and a fixed fleet cost at several risks.'
      type: boolean
      default: false
    include_unserved:
      description: Add the load that each policy dropped in each step.
      type: boolean
      default: false
    repeat:
      description: Whether the timetable is for a day or a week; auto takes the cheaper.
      type: string
      enum: [auto, day, week]
      default: auto
    max_changes:
      description: The most changes of count in that day or week.
      type: integer
      minimum: 1
      maximum: 10000
      default: 125
    name:
      description: 'The Auto Scaling group or the Deployment, for settings that are ready to apply.'
      type: string
    include_load:
      description: 'Add the load, as it was read, to a JSON reply.'
      type: boolean
      default: false
    # end

    ScheduleRequest:
      # generated: request schedule
      description: 'Required, here or in the query: `load`, `power_up_cost` or `boot_seconds`.'
      type: object
      additionalProperties: false
      properties:
        load: {$ref: '#/components/schemas/load'}
        step_seconds: {$ref: '#/components/schemas/step_seconds'}
        start: {$ref: '#/components/schemas/start'}
        max_utilization: {$ref: '#/components/schemas/max_utilization'}
        server_capacity: {$ref: '#/components/schemas/server_capacity'}
        max_servers: {$ref: '#/components/schemas/max_servers'}
        min_servers: {$ref: '#/components/schemas/min_servers'}
        initial_servers: {$ref: '#/components/schemas/initial_servers'}
        boot_seconds: {$ref: '#/components/schemas/boot_seconds'}
        on_overload: {$ref: '#/components/schemas/on_overload'}
        max_scale_up: {$ref: '#/components/schemas/max_scale_up'}
        max_scale_down: {$ref: '#/components/schemas/max_scale_down'}
        scale_down_delay_seconds: {$ref: '#/components/schemas/scale_down_delay_seconds'}
        spare_servers: {$ref: '#/components/schemas/spare_servers'}
        server_multiple: {$ref: '#/components/schemas/server_multiple'}
        allowed_servers: {$ref: '#/components/schemas/allowed_servers'}
        server_price: {$ref: '#/components/schemas/server_price'}
        power_up_cost: {$ref: '#/components/schemas/power_up_cost'}
        idle_cost: {$ref: '#/components/schemas/idle_cost'}
        peak_cost: {$ref: '#/components/schemas/peak_cost'}
        cost_exponent: {$ref: '#/components/schemas/cost_exponent'}
        cost_curve: {$ref: '#/components/schemas/cost_curve'}
        price: {$ref: '#/components/schemas/price'}
        delay_cost: {$ref: '#/components/schemas/delay_cost'}
        cost_per: {$ref: '#/components/schemas/cost_per'}
        algorithm: {$ref: '#/components/schemas/algorithm'}
        committed_price: {$ref: '#/components/schemas/committed_price'}
        committed_servers: {$ref: '#/components/schemas/committed_servers'}
        column: {$ref: '#/components/schemas/column'}
        time_column: {$ref: '#/components/schemas/time_column'}
        end_column: {$ref: '#/components/schemas/end_column'}
        series: {$ref: '#/components/schemas/series'}
        combine: {$ref: '#/components/schemas/combine'}
        aggregate: {$ref: '#/components/schemas/aggregate'}
        fill: {$ref: '#/components/schemas/fill'}
        per_second: {$ref: '#/components/schemas/per_second'}
        counter: {$ref: '#/components/schemas/counter'}
        decimal_mark: {$ref: '#/components/schemas/decimal_mark'}
        date_order: {$ref: '#/components/schemas/date_order'}
        price_column: {$ref: '#/components/schemas/price_column'}
        price_series: {$ref: '#/components/schemas/price_series'}
        servers_column: {$ref: '#/components/schemas/servers_column'}
        load_per_server: {$ref: '#/components/schemas/load_per_server'}
        timezone: {$ref: '#/components/schemas/timezone'}
        format: {type: string, enum: [json, csv, changes, text]}
        include_load: {$ref: '#/components/schemas/include_load'}
      # end
    RecommendRequest:
      # generated: request recommend
      description: 'Required, here or in the query: `load`, `max_servers`, `power_up_cost` or
        `boot_seconds`.'
      type: object
      additionalProperties: false
      properties:
        load: {$ref: '#/components/schemas/load'}
        step_seconds: {$ref: '#/components/schemas/step_seconds'}
        start: {$ref: '#/components/schemas/start'}
        max_utilization: {$ref: '#/components/schemas/max_utilization'}
        server_capacity: {$ref: '#/components/schemas/server_capacity'}
        max_servers: {$ref: '#/components/schemas/max_servers'}
        min_servers: {$ref: '#/components/schemas/min_servers'}
        initial_servers: {$ref: '#/components/schemas/initial_servers'}
        boot_seconds: {$ref: '#/components/schemas/boot_seconds'}
        on_overload: {$ref: '#/components/schemas/on_overload'}
        max_scale_up: {$ref: '#/components/schemas/max_scale_up'}
        max_scale_down: {$ref: '#/components/schemas/max_scale_down'}
        scale_down_delay_seconds: {$ref: '#/components/schemas/scale_down_delay_seconds'}
        spare_servers: {$ref: '#/components/schemas/spare_servers'}
        server_multiple: {$ref: '#/components/schemas/server_multiple'}
        allowed_servers: {$ref: '#/components/schemas/allowed_servers'}
        server_price: {$ref: '#/components/schemas/server_price'}
        power_up_cost: {$ref: '#/components/schemas/power_up_cost'}
        idle_cost: {$ref: '#/components/schemas/idle_cost'}
        peak_cost: {$ref: '#/components/schemas/peak_cost'}
        cost_exponent: {$ref: '#/components/schemas/cost_exponent'}
        cost_curve: {$ref: '#/components/schemas/cost_curve'}
        price: {$ref: '#/components/schemas/price'}
        delay_cost: {$ref: '#/components/schemas/delay_cost'}
        cost_per: {$ref: '#/components/schemas/cost_per'}
        algorithm: {$ref: '#/components/schemas/algorithm'}
        column: {$ref: '#/components/schemas/column'}
        time_column: {$ref: '#/components/schemas/time_column'}
        end_column: {$ref: '#/components/schemas/end_column'}
        series: {$ref: '#/components/schemas/series'}
        combine: {$ref: '#/components/schemas/combine'}
        aggregate: {$ref: '#/components/schemas/aggregate'}
        fill: {$ref: '#/components/schemas/fill'}
        per_second: {$ref: '#/components/schemas/per_second'}
        counter: {$ref: '#/components/schemas/counter'}
        decimal_mark: {$ref: '#/components/schemas/decimal_mark'}
        date_order: {$ref: '#/components/schemas/date_order'}
        price_column: {$ref: '#/components/schemas/price_column'}
        price_series: {$ref: '#/components/schemas/price_series'}
        servers_column: {$ref: '#/components/schemas/servers_column'}
        load_per_server: {$ref: '#/components/schemas/load_per_server'}
        timezone: {$ref: '#/components/schemas/timezone'}
        events: {$ref: '#/components/schemas/events'}
        policy: {$ref: '#/components/schemas/policy'}
        max_unserved: {$ref: '#/components/schemas/max_unserved'}
        load_type: {$ref: '#/components/schemas/load_type'}
        observed_servers: {$ref: '#/components/schemas/observed_servers'}
        current_servers: {$ref: '#/components/schemas/current_servers'}
        forecast: {$ref: '#/components/schemas/forecast'}
        format: {type: string, enum: [json, text]}
      # end
    BacktestRequest:
      # generated: request backtest
      description: 'Required, here or in the query: `load`, `power_up_cost` or `boot_seconds`.'
      type: object
      additionalProperties: false
      properties:
        load: {$ref: '#/components/schemas/load'}
        step_seconds: {$ref: '#/components/schemas/step_seconds'}
        start: {$ref: '#/components/schemas/start'}
        max_utilization: {$ref: '#/components/schemas/max_utilization'}
        server_capacity: {$ref: '#/components/schemas/server_capacity'}
        max_servers: {$ref: '#/components/schemas/max_servers'}
        min_servers: {$ref: '#/components/schemas/min_servers'}
        initial_servers: {$ref: '#/components/schemas/initial_servers'}
        boot_seconds: {$ref: '#/components/schemas/boot_seconds'}
        on_overload: {$ref: '#/components/schemas/on_overload'}
        max_scale_up: {$ref: '#/components/schemas/max_scale_up'}
        max_scale_down: {$ref: '#/components/schemas/max_scale_down'}
        scale_down_delay_seconds: {$ref: '#/components/schemas/scale_down_delay_seconds'}
        spare_servers: {$ref: '#/components/schemas/spare_servers'}
        server_multiple: {$ref: '#/components/schemas/server_multiple'}
        allowed_servers: {$ref: '#/components/schemas/allowed_servers'}
        server_price: {$ref: '#/components/schemas/server_price'}
        power_up_cost: {$ref: '#/components/schemas/power_up_cost'}
        idle_cost: {$ref: '#/components/schemas/idle_cost'}
        peak_cost: {$ref: '#/components/schemas/peak_cost'}
        cost_exponent: {$ref: '#/components/schemas/cost_exponent'}
        cost_curve: {$ref: '#/components/schemas/cost_curve'}
        price: {$ref: '#/components/schemas/price'}
        delay_cost: {$ref: '#/components/schemas/delay_cost'}
        cost_per: {$ref: '#/components/schemas/cost_per'}
        algorithm: {$ref: '#/components/schemas/algorithm'}
        committed_price: {$ref: '#/components/schemas/committed_price'}
        committed_servers: {$ref: '#/components/schemas/committed_servers'}
        column: {$ref: '#/components/schemas/column'}
        time_column: {$ref: '#/components/schemas/time_column'}
        end_column: {$ref: '#/components/schemas/end_column'}
        series: {$ref: '#/components/schemas/series'}
        combine: {$ref: '#/components/schemas/combine'}
        aggregate: {$ref: '#/components/schemas/aggregate'}
        fill: {$ref: '#/components/schemas/fill'}
        per_second: {$ref: '#/components/schemas/per_second'}
        counter: {$ref: '#/components/schemas/counter'}
        decimal_mark: {$ref: '#/components/schemas/decimal_mark'}
        date_order: {$ref: '#/components/schemas/date_order'}
        price_column: {$ref: '#/components/schemas/price_column'}
        price_series: {$ref: '#/components/schemas/price_series'}
        servers_column: {$ref: '#/components/schemas/servers_column'}
        load_per_server: {$ref: '#/components/schemas/load_per_server'}
        timezone: {$ref: '#/components/schemas/timezone'}
        events: {$ref: '#/components/schemas/events'}
        policy: {$ref: '#/components/schemas/policy'}
        max_unserved: {$ref: '#/components/schemas/max_unserved'}
        load_type: {$ref: '#/components/schemas/load_type'}
        observed_servers: {$ref: '#/components/schemas/observed_servers'}
        hpa_utilization: {$ref: '#/components/schemas/hpa_utilization'}
        hpa_window_seconds: {$ref: '#/components/schemas/hpa_window_seconds'}
        hpa_min_servers: {$ref: '#/components/schemas/hpa_min_servers'}
        frontier: {$ref: '#/components/schemas/frontier'}
        include_unserved: {$ref: '#/components/schemas/include_unserved'}
        name: {$ref: '#/components/schemas/name'}
        format: {type: string, enum: [json, hpa, text]}
        include_load: {$ref: '#/components/schemas/include_load'}
      # end
    PlanRequest:
      # generated: request plan
      description: 'Required, here or in the query: `load`.'
      type: object
      additionalProperties: false
      properties:
        load: {$ref: '#/components/schemas/load'}
        step_seconds: {$ref: '#/components/schemas/step_seconds'}
        start: {$ref: '#/components/schemas/start'}
        max_utilization: {$ref: '#/components/schemas/max_utilization'}
        server_capacity: {$ref: '#/components/schemas/server_capacity'}
        max_servers: {$ref: '#/components/schemas/max_servers'}
        min_servers: {$ref: '#/components/schemas/min_servers'}
        initial_servers: {$ref: '#/components/schemas/initial_servers'}
        boot_seconds: {$ref: '#/components/schemas/boot_seconds'}
        on_overload: {$ref: '#/components/schemas/on_overload'}
        max_scale_up: {$ref: '#/components/schemas/max_scale_up'}
        max_scale_down: {$ref: '#/components/schemas/max_scale_down'}
        scale_down_delay_seconds: {$ref: '#/components/schemas/scale_down_delay_seconds'}
        spare_servers: {$ref: '#/components/schemas/spare_servers'}
        server_multiple: {$ref: '#/components/schemas/server_multiple'}
        allowed_servers: {$ref: '#/components/schemas/allowed_servers'}
        server_price: {$ref: '#/components/schemas/server_price'}
        power_up_cost: {$ref: '#/components/schemas/power_up_cost'}
        idle_cost: {$ref: '#/components/schemas/idle_cost'}
        peak_cost: {$ref: '#/components/schemas/peak_cost'}
        cost_exponent: {$ref: '#/components/schemas/cost_exponent'}
        cost_curve: {$ref: '#/components/schemas/cost_curve'}
        price: {$ref: '#/components/schemas/price'}
        delay_cost: {$ref: '#/components/schemas/delay_cost'}
        cost_per: {$ref: '#/components/schemas/cost_per'}
        algorithm: {$ref: '#/components/schemas/algorithm'}
        column: {$ref: '#/components/schemas/column'}
        time_column: {$ref: '#/components/schemas/time_column'}
        end_column: {$ref: '#/components/schemas/end_column'}
        series: {$ref: '#/components/schemas/series'}
        combine: {$ref: '#/components/schemas/combine'}
        aggregate: {$ref: '#/components/schemas/aggregate'}
        fill: {$ref: '#/components/schemas/fill'}
        per_second: {$ref: '#/components/schemas/per_second'}
        counter: {$ref: '#/components/schemas/counter'}
        decimal_mark: {$ref: '#/components/schemas/decimal_mark'}
        date_order: {$ref: '#/components/schemas/date_order'}
        price_column: {$ref: '#/components/schemas/price_column'}
        price_series: {$ref: '#/components/schemas/price_series'}
        servers_column: {$ref: '#/components/schemas/servers_column'}
        load_per_server: {$ref: '#/components/schemas/load_per_server'}
        timezone: {$ref: '#/components/schemas/timezone'}
        events: {$ref: '#/components/schemas/events'}
        max_unserved: {$ref: '#/components/schemas/max_unserved'}
        hpa_utilization: {$ref: '#/components/schemas/hpa_utilization'}
        hpa_window_seconds: {$ref: '#/components/schemas/hpa_window_seconds'}
        hpa_min_servers: {$ref: '#/components/schemas/hpa_min_servers'}
        repeat: {$ref: '#/components/schemas/repeat'}
        max_changes: {$ref: '#/components/schemas/max_changes'}
        name: {$ref: '#/components/schemas/name'}
        format: {type: string, enum: [json, csv, aws, keda, text]}
        include_load: {$ref: '#/components/schemas/include_load'}
      # end
    MixRequest:
      # generated: request mix
      description: 'Required, here or in the query: `load`, `server_types`.'
      type: object
      additionalProperties: false
      properties:
        load: {$ref: '#/components/schemas/load'}
        step_seconds: {$ref: '#/components/schemas/step_seconds'}
        start: {$ref: '#/components/schemas/start'}
        max_utilization: {$ref: '#/components/schemas/max_utilization'}
        server_types: {$ref: '#/components/schemas/server_types'}
        column: {$ref: '#/components/schemas/column'}
        time_column: {$ref: '#/components/schemas/time_column'}
        end_column: {$ref: '#/components/schemas/end_column'}
        series: {$ref: '#/components/schemas/series'}
        combine: {$ref: '#/components/schemas/combine'}
        aggregate: {$ref: '#/components/schemas/aggregate'}
        fill: {$ref: '#/components/schemas/fill'}
        per_second: {$ref: '#/components/schemas/per_second'}
        counter: {$ref: '#/components/schemas/counter'}
        decimal_mark: {$ref: '#/components/schemas/decimal_mark'}
        date_order: {$ref: '#/components/schemas/date_order'}
        price_column: {$ref: '#/components/schemas/price_column'}
        price_series: {$ref: '#/components/schemas/price_series'}
        servers_column: {$ref: '#/components/schemas/servers_column'}
        load_per_server: {$ref: '#/components/schemas/load_per_server'}
        timezone: {$ref: '#/components/schemas/timezone'}
        format: {type: string, enum: [json, csv, text]}
        include_load: {$ref: '#/components/schemas/include_load'}
      # end
    Event:
      description: >-
        It needs a time and at least one effect. Where events overlap, their factors multiply and
        the tightest bounds hold.
      type: object
      additionalProperties: false
      properties:
        name: {type: string, description: For reasons and messages.}
        start:
          description: >-
            A time, in `timezone` if it has no offset. A date alone means that whole day. With
            `days`, a time of day.
          type: string
          examples: ['2026-05-08', '2026-05-08 09:00', '09:00']
        end: {type: string, description: The same. A time of day may be on the day after.}
        days:
          description: The days of the week on which it starts.
          oneOf:
            - {type: array, items: {type: string}, examples: [[sat, sun]]}
            - {type: string, examples: [mon-fri, daily]}
        load_factor:
          description: The load is this many times the usual.
          type: number
          minimum: 0
          maximum: 1000
        min_servers: {$ref: '#/components/schemas/Count'}
        max_servers: {$ref: '#/components/schemas/Count'}
        ignore: {type: boolean, description: Learn nothing from this time.}
    EventsAsRead:
      description: With include_load, each event, and when it holds in the time that the reply covers.
      type: array
      items:
        type: object
        required: [event, periods]
        properties:
          event: {$ref: '#/components/schemas/Event'}
          periods: {type: array, items: {$ref: '#/components/schemas/Period'}}
    Source:
      description: If the load came from a file, where in it. Each list has up to 50 names.
      type: object
      properties:
        time_column: {type: string}
        columns: {type: array, items: {type: string}}
        series: {type: array, items: {type: string}}
        more_columns: {type: integer}
        more_series: {type: integer}
    Period:
      type: object
      required: [start, end]
      properties:
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
    ServerType:
      description: A start costs `power_up_cost`, or its `boot_seconds`. Prices and bounds may vary by step.
      type: object
      additionalProperties: false
      required: [name, server_capacity, server_price]
      properties:
        name: {type: string}
        server_capacity: {type: number, exclusiveMinimum: 0}
        server_price:
          description: For one hour.
          oneOf:
            - $ref: '#/components/schemas/Amount'
            - {type: array, items: {$ref: '#/components/schemas/Amount'}}
        power_up_cost: {$ref: '#/components/schemas/power_up_cost'}
        boot_seconds: {$ref: '#/components/schemas/boot_seconds'}
        max_servers: {$ref: '#/components/schemas/max_servers'}
        min_servers: {$ref: '#/components/schemas/min_servers'}
        initial_servers: {$ref: '#/components/schemas/initial_servers'}

    Export:
      description: A monitoring system's reply as it is, or a bare array of load.
      anyOf:
        - {title: Prometheus, type: object, required: [status, data]}
        - {title: CloudWatch get-metric-data, type: object, required: [MetricDataResults]}
        - {title: CloudWatch get-metric-statistics, type: object, required: [Datapoints]}
        - {title: Datadog v1, type: object, required: [series]}
        - {title: Graphite, type: array, items: {type: object, required: [datapoints]}}
        - title: Any other
          description: Pairs, records, columns or a map of times and values, in any wrapper.
          anyOf: [{type: object}, {type: array, items: {type: [object, array]}}]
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
        source: {$ref: '#/components/schemas/Source'}
        warnings: {$ref: '#/components/schemas/Warnings'}

    Schedule:
      type: object
      allOf: [{$ref: '#/components/schemas/Solved'}]
      required: [cost, power_ups, baselines]
      properties:
        servers:
          description: The count for each step. It is there unless `format` is `changes`.
          type: array
          items: {$ref: '#/components/schemas/Count'}
        changes:
          description: With `format=changes`, the first step and each one where the count changes.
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
        cost: {$ref: '#/components/schemas/Cost'}
        power_ups: {type: integer, description: Servers started.}
        server_hours: {$ref: '#/components/schemas/ServerHours'}
        baselines:
          type: object
          required: [static, follow_load]
          properties:
            static:
              description: Holds the peak need throughout, within each step's bounds.
              $ref: '#/components/schemas/Baseline'
            uncommitted:
              description: With committed_price, the best schedule with nothing reserved.
              $ref: '#/components/schemas/Baseline'
            follow_load:
              description: Runs the fewest servers allowed in every step.
              $ref: '#/components/schemas/Baseline'
        rules: {$ref: '#/components/schemas/CostOfRules'}
        committed_servers: {type: integer, description: 'With committed_price, how many to reserve.'}
        commitment: {$ref: '#/components/schemas/Commitment'}
        overload:
          description: What `saturate` cut, if anything.
          type: object
          required: [steps, first_step, cut_load]
          properties:
            steps: {type: integer}
            first_step: {type: integer}
            cut_load: {type: number, description: Summed over those steps.}
    Cost:
      type: object
      required: [total, operating, power_up]
      properties:
        total: {type: number}
        operating: {type: number, description: Without what is reserved.}
        power_up: {type: number}
        committed: {type: number, description: 'With committed_price, what is reserved.'}
        per_month: {$ref: '#/components/schemas/PerMonth'}
    Commitment:
      type: object
      required: [utilization, saving, alternatives]
      properties:
        utilization:
          description: The share of the reserved time that is needed; null if none is reserved.
          type: [number, 'null']
        saving: {type: [number, 'null'], description: Over the best schedule with nothing reserved.}
        alternatives:
          description: The best schedule's cost with fewer and with more reserved.
          type: array
          items:
            type: object
            required: [committed_servers, cost, cost_per_month, power_ups]
            properties:
              committed_servers: {type: integer}
              cost: {type: number}
              cost_per_month: {$ref: '#/components/schemas/PerMonth'}
              power_ups: {type: integer}
    Mix:
      type: object
      required: [step_seconds, types, cost, lower_bound, gap, baselines, warnings]
      properties:
        start: {type: string, format: date-time, description: When known.}
        step_seconds: {type: number}
        load: {type: array, items: {type: number}, description: With include_load.}
        types:
          type: array
          items:
            type: object
            required: [name, server_capacity, servers, cost, cost_per_month, power_ups, server_hours]
            properties:
              name: {type: string}
              server_capacity: {type: number}
              servers: {type: array, items: {$ref: '#/components/schemas/Count'}}
              cost: {type: number}
              cost_per_month: {$ref: '#/components/schemas/PerMonth'}
              power_ups: {type: integer}
              server_hours: {$ref: '#/components/schemas/ServerHours'}
        cost: {$ref: '#/components/schemas/Cost'}
        lower_bound: {type: number, description: No mix costs less.}
        gap: {type: [number, 'null'], description: 'The cost over that, less 1. It is 0 when exact.'}
        baselines:
          type: object
          required: [best_single_type]
          properties:
            best_single_type:
              description: With the others at their minimums. It is null if no type can carry the load.
              type: [object, 'null']
              properties:
                name: {type: string}
                cost: {type: number}
                cost_per_month: {$ref: '#/components/schemas/PerMonth'}
                power_ups: {type: integer}
                saving: {type: [number, 'null']}
        source: {$ref: '#/components/schemas/Source'}
        warnings: {$ref: '#/components/schemas/Warnings'}
    CostOfRules:
      description: What the operator's rules add to the best schedule, if there are any.
      type: object
      required: [cost, cost_without, share]
      properties:
        cost: {type: number}
        cost_per_month: {$ref: '#/components/schemas/PerMonth'}
        cost_without: {type: number, description: The best schedule's cost with no rules.}
        share: {type: [number, 'null'], description: The first over that.}
    Baseline:
      type: object
      required: [cost, power_ups, saving]
      properties:
        cost: {type: number}
        cost_per_month: {$ref: '#/components/schemas/PerMonth'}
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
        reason: {type: string, description: For people; its wording may change.}
        policy: {enum: [adaptive, lazy]}
        needed_servers:
          description: What the present load alone needs. For a saturated fleet it is a guess.
          type: integer
        saturated: {type: boolean, description: 'With served load, whether the fleet is full.'}
        current_servers: {type: integer, description: As given or assumed.}
        expected_load:
          description: With max_unserved and a boot time, the highest load expected within one boot.
          type: number
        source: {$ref: '#/components/schemas/Source'}
        warnings: {$ref: '#/components/schemas/Warnings'}

    Backtest:
      type: object
      allOf: [{$ref: '#/components/schemas/Solved'}]
      required: [optimal, policies]
      properties:
        events: {$ref: '#/components/schemas/EventsAsRead'}
        optimal:
          description: The schedule that `algorithm` finds in hindsight, with no boot delay.
          type: object
          required: [cost, power_ups]
          properties:
            cost: {type: number}
            cost_per_month: {$ref: '#/components/schemas/PerMonth'}
            power_ups: {type: integer}
            server_hours: {$ref: '#/components/schemas/ServerHours'}
        rules: {$ref: '#/components/schemas/CostOfRules'}
        committed_servers: {type: integer, description: 'With committed_price, how many to reserve.'}
        commitment: {$ref: '#/components/schemas/Commitment'}
        advice:
          description: With max_unserved, hpa_utilization or observed_servers, what to set.
          type: object
          allOf: [{$ref: '#/components/schemas/Advice'}]
          properties:
            today:
              description: The policy that savings are against. If that is not known, they are null.
              enum: [hpa, observed]
            equal_risk:
              description: If max_unserved is more than today drops, the same for today's risk.
              $ref: '#/components/schemas/Advice'
        policies:
          type: object
          required: [adaptive, lazy, hpa, static]
          properties:
            adaptive: {$ref: '#/components/schemas/Outcome'}
            lazy: {$ref: '#/components/schemas/Outcome'}
            hpa: {$ref: '#/components/schemas/Outcome'}
            static: {$ref: '#/components/schemas/Outcome'}
            observed:
              description: With observed_servers, what really ran.
              $ref: '#/components/schemas/Outcome'
            hpa_tuned:
              description: With max_unserved, the cheapest HPA in hindsight. For settings, use `advice`.
              $ref: '#/components/schemas/Outcome'
            static_tuned:
              description: The same for a fixed fleet.
              $ref: '#/components/schemas/Outcome'
        frontier:
          description: With `frontier`, each policy at several risks, from the safest to the cheapest.
          type: object
          required: [adaptive]
          properties:
            adaptive: {type: array, items: {$ref: '#/components/schemas/Figures'}}
            hpa_tuned: {type: array, items: {$ref: '#/components/schemas/Figures'}}
            static_tuned: {type: array, items: {$ref: '#/components/schemas/Figures'}}
    Figures:
      type: object
      required: [cost, power_ups, ratio, unserved_load]
      properties:
        cost: {type: number}
        cost_per_month: {$ref: '#/components/schemas/PerMonth'}
        power_ups: {type: integer}
        server_hours: {$ref: '#/components/schemas/ServerHours'}
        ratio:
          description: Cost over the optimum's; null if they differ and that is not above 0.
          type: [number, 'null']
        committed_servers: {type: integer, description: 'With committed_price, for what it ran.'}
        unserved_load:
          description: The share of load beyond the ready servers' full capacity.
          type: number
          minimum: 0
          maximum: 1
        settings: {$ref: '#/components/schemas/Settings'}
    Settings:
      description: >-
        A tuned fixed fleet has `servers`. An HPA has the first three, and those of your limits
        that it can express. Sent back as parameters, they replay it.
      type: object
      properties:
        hpa_utilization: {type: number}
        hpa_window_seconds: {type: number}
        hpa_min_servers: {type: integer}
        max_servers: {type: integer}
        max_scale_up: {type: integer}
        max_scale_down: {type: integer}
        servers: {type: integer}
    Advice:
      type: object
      required: [max_unserved, adaptive]
      properties:
        max_unserved: {type: number, description: "As given, or else today's, but at least 0.0001."}
        hpa:
          description: Simulated on a metric that stops at 100%. Left out if none fits the bounds.
          type: object
          allOf: [{$ref: '#/components/schemas/Saving'}]
          required: [leave_as_is, reason, settings, check, yaml]
          properties:
            leave_as_is: {type: boolean, description: What runs today is about as good.}
            reason: {type: string, description: For people; its wording may change.}
            settings: {$ref: '#/components/schemas/Settings'}
            check:
              description: The method's record on the last third of the steps, which it had not seen.
              type: [object, 'null']
              required: [steps, unserved_load]
              properties:
                steps: {type: integer}
                unserved_load: {type: number}
                cost_per_month: {$ref: '#/components/schemas/PerMonth'}
            yaml: {type: string, description: A whole HorizontalPodAutoscaler.}
        adaptive:
          type: object
          allOf: [{$ref: '#/components/schemas/Saving'}]
          required: [max_unserved]
          properties:
            max_unserved: {type: number, description: The target that gave these figures.}
    Saving:
      type: object
      required: [cost, power_ups, unserved_load, saving]
      properties:
        cost: {type: number}
        cost_per_month: {$ref: '#/components/schemas/PerMonth'}
        power_ups: {type: integer}
        server_hours: {$ref: '#/components/schemas/ServerHours'}
        unserved_load: {type: number}
        saving: {type: [number, 'null'], description: The share of today's cost.}
    Outcome:
      type: object
      allOf: [{$ref: '#/components/schemas/Figures'}]
      required: [servers]
      properties:
        servers:
          description: Running or booting. The HPA acts within steps, so it shows each step's most.
          type: array
          items: {$ref: '#/components/schemas/Count'}
        unserved:
          description: With include_unserved, the load that was dropped in each step.
          type: array
          items: {$ref: '#/components/schemas/Amount'}

    Plan:
      type: object
      required: [repeat, timezone, timetable, start, step_seconds, servers, check, warnings]
      properties:
        repeat: {enum: [day, week]}
        timezone: {type: string}
        timetable:
          description: From each time on the wall clock, ask for this count. Rises include the boot.
          type: array
          items:
            type: object
            required: [days, time, servers]
            properties:
              days: {type: array, items: {enum: [mon, tue, wed, thu, fri, sat, sun]}}
              time: {type: string, examples: ['07:30']}
              servers: {$ref: '#/components/schemas/Count'}
        exceptions:
          description: With events, the periods in which another count replaces the timetable's.
          type: array
          items:
            type: object
            allOf: [{$ref: '#/components/schemas/Period'}]
            required: [servers]
            properties:
              servers: {$ref: '#/components/schemas/Count'}
        events: {$ref: '#/components/schemas/EventsAsRead'}
        unusual_days:
          description: Days of the history that were unlike other weeks'. Send them as events to ignore them.
          type: array
          items: {$ref: '#/components/schemas/Event'}
        start: {type: string, format: date-time, description: When the history ends.}
        step_seconds: {type: number}
        servers:
          description: The count at the start of each step of the next 7 days, with their events.
          type: array
          items: {$ref: '#/components/schemas/Count'}
        expected_load:
          description: With include_load, the forecast for those steps, and two mean errors each way.
          type: object
          properties:
            low: {type: array, items: {type: number}}
            mean: {type: array, items: {type: number}}
            high: {type: array, items: {type: number}}
        check:
          description: The method's record on days that it had not seen; null if there are too few.
          type: [object, 'null']
          required: [days, unserved_load, cost_per_month, fixed_servers, saving]
          properties:
            days: {type: integer}
            unserved_load: {type: number}
            cost_per_month: {type: number}
            fixed_servers: {type: integer, description: The cheapest fixed fleet that drops no more.}
            saving: {type: [number, 'null'], description: The share of that fleet's cost saved.}
            with_hpa:
              description: With hpa_utilization, the same plans as a floor under that HPA.
              $ref: '#/components/schemas/CheckedFigures'
            hpa_alone: {$ref: '#/components/schemas/CheckedFigures'}
        source: {$ref: '#/components/schemas/Source'}
        warnings: {$ref: '#/components/schemas/Warnings'}
    CheckedFigures:
      type: object
      required: [unserved_load, cost_per_month]
      properties:
        unserved_load: {type: number}
        cost_per_month: {type: number}

    Scan:
      type: object
      required: [start, end, assumptions, total, workloads, skipped, failed]
      properties:
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
        assumptions: {type: array, items: {type: string}}
        total:
          type: object
          properties:
            cost_per_month: {type: number}
            saving_per_month: {type: number}
            pool_saving_per_month: {type: number}
        workloads: {type: array, items: {$ref: '#/components/schemas/Workload'}}
        skipped:
          type: array
          items:
            type: object
            properties:
              namespace: {type: string}
              kind: {type: string}
              name: {type: string}
              code:
                type: string
                examples: [stateful, not_running, no_request, other_metric, short_history, backtest_failed]
              detail: {type: string}
        failed:
          type: array
          description: The namespaces that could not be read.
          items: {type: object, properties: {namespace: {type: string}, detail: {type: string}}}
    WorkloadFigures:
      type: object
      properties:
        mean_servers: {type: number}
        cost_per_month: {type: number}
        unserved_load: {type: number}
    Workload:
      type: object
      required: [namespace, kind, name, today, saving_per_month, warnings]
      properties:
        namespace: {type: string}
        kind: {type: string, enum: [Deployment, Rollout, StatefulSet]}
        name: {type: string}
        server_capacity: {type: number, description: "One pod's CPU request, in cores."}
        mean_load: {type: number, description: "The whole workload's use, in cores."}
        boot_seconds: {type: number}
        server_price: {type: number, description: Of one pod for an hour.}
        today:
          allOf: [{$ref: '#/components/schemas/WorkloadFigures'}]
          properties:
            hpa:
              type: object
              properties:
                name: {type: string}
                hpa_utilization: {type: [number, 'null']}
                hpa_min_servers: {type: [number, 'null']}
                max_servers: {type: number}
        advice:
          type: object
          description: It is left out if the request has to change first.
          properties:
            max_unserved: {type: number}
            hpa:
              allOf: [{$ref: '#/components/schemas/WorkloadFigures'}]
              properties:
                leave_as_is: {type: boolean}
                settings: {$ref: '#/components/schemas/Settings'}
                check: {type: object, properties: {unserved_load: {type: number}}}
                yaml: {type: string, description: 'The patch, if there is a change.'}
            adaptive: {$ref: '#/components/schemas/WorkloadFigures'}
        change: {type: string, description: 'What to do, in words.'}
        saving_per_month: {type: number, description: It is negative where more pods are advised.}
        pool_saving_per_month: {type: number, description: What a pool would save beyond that.}
        warnings: {$ref: '#/components/schemas/Warnings'}
        chart:
          type: object
          description: Only from /v1/scan/workload. Each point has the highest value of its time.
          properties:
            start: {type: string, format: date-time}
            step_seconds: {type: number}
            load: {type: array, items: {type: number}}
            servers: {type: array, items: {type: number}}
    Pool:
      type: object
      required: [name, state, loaded, step_seconds, history_seconds, parameters]
      properties:
        name: {type: string}
        state: {enum: [loading, ready, failing]}
        loaded: {type: number, description: The share of its history that is in memory.}
        servers: {type: integer, description: 'The last recommendation, while it is fresh.'}
        recommended_at: {type: string, format: date-time}
        problem: {$ref: '#/components/schemas/Problem'}
        warnings: {$ref: '#/components/schemas/Warnings'}
        load_type: {enum: [offered, served]}
        step_seconds: {type: number}
        history_seconds: {type: number}
        parameters: {type: object, description: As the pools file gives them.}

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
                       no_guarantee, saturated, overloaded, step_assumed, unserved,
                       target_unreachable, long_steps, hpa_cheaper, static_cheaper, count_missing,
                       slow_query, looks_like_events, looks_like_totals, unused_price, extended,
                       no_shape, short_history, name_assumed, set_now, raised_for_tolerance,
                       at_maximum, short_of_servers, request_too_low, request_too_high, memory_short,
                       boot_assumed, replicas_assumed, hpa_assumed, settings_changed,
                       rate_limited, seconds_assumed, frozen,
                       hpa_ignores_rule, rival_left_out, capacity_overstated, history_saturated,
                       advice_missed, counts_unknown, samples_missing, unused_column,
                       event_bound_unused, event_left_out, events_past, cap_not_enforced,
                       triggers_expire, recent_fall, timetable_adds_nothing, times_unused, trimmed,
                       other_lines, looks_like_jobs, jobs_left_out, combined, capacity_assumed,
                       price_assumed, price_per_step]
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
        choices:
          description: Values that `field` could be set to. A very long list is cut short.
          type: array
          items: {type: string}
        choices_left_out: {type: integer, description: How many were cut from that list.}
