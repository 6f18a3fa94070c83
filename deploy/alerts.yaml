# Prometheus alerting rules. The metrics are described in docs/operations.md.
groups:
  - name: cairn
    rules:
      - alert: CairnTopologyStale
        expr: cairn_topology_stale == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Cairn has lost every adjacency into an area, and answers from the last topology that it knew.
      - alert: CairnSourceDown
        expr: cairn_source_ready == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.source }} is not in sync; /v1/sources says why.'
      - alert: CairnLinksLost
        expr: cairn_topology_links{state="usable"} < 0.9 * (cairn_topology_links{state="usable"} offset 10m)
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: More than a tenth of the links have gone in ten minutes.
      - alert: CairnRequestsFail
        expr: sum(rate(cairn_http_request_duration_seconds_count{status=~"5..|429", route!="/readyz"}[5m])) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Cairn is failing requests, or shedding them under load.
      - alert: CairnEventLoopSlow
        expr: nodejs_eventloop_lag_p99_seconds > 0.5
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: The main thread is so busy that hellos may go out late.
