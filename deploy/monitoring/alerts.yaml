groups:
  - name: rightsize
    rules:
      - alert: RightsizePoolHasNoCount
        expr: >-
          count by (pool) (rightsize_pool_max_servers)
          unless count by (pool) (rightsize_pool_recommended_servers)
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: No replica has a count for {{ $labels.pool }}, so it is not being scaled.
          description: GET /v1/pools gives the cause.
      - alert: RightsizePoolAtItsLimit
        expr: max by (pool) (rightsize_pool_needed_servers > rightsize_pool_max_servers)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The load of {{ $labels.pool }} needs more than max_servers.
      - alert: RightsizeIsRefusing
        expr: >-
          sum(rate(rightsize_requests_total{status=~"5.."}[5m]))
          / sum(rate(rightsize_requests_total{route=~"/v1/.*"}[5m])) > 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over a tenth of requests fail. rightsize_refusals_total says why.
      - alert: RightsizeWithheldAResult
        expr: sum(increase(rightsize_wrong_results_total[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: A result failed its check. That is a fault in rightsize, so please report it.
      - alert: RightsizeIsDown
        expr: absent(rightsize_workers)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No replica of rightsize is being scraped.
