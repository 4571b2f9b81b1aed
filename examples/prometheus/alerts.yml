# Prometheus alert rules for `lookout watch`. They expect the scrape job to be named "lookout", and
# a scrape at least every 30 seconds. docs/monitoring.md says how to load them, and
# scripts/alerts.sh tests them.
groups:
  - name: lookout
    rules:
      - alert: LookoutDown
        expr: up{job="lookout"} == 0 or absent(up{job="lookout"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The watcher does not answer. A node that is down pays the penalty in an incident.

      - alert: LookoutUnhealthy
        expr: lookout_healthy == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The watcher is unhealthy. GET /health names the problem.

      - alert: LookoutIncident
        expr: increase(lookout_alerts_total[10m]) > 0
        labels: { severity: critical }
        annotations:
          summary: A round raised an alert. `lookout status` shows the incident.

      - alert: LookoutSlashed
        expr: increase(lookout_slashes_total[10m]) > 0
        labels: { severity: critical }
        annotations:
          summary: The node paid a penalty.

      # It fires even if a later try landed.
      - alert: LookoutDutyLost
        expr: >
          increase(lookout_transactions_total{action=~"alert|commit|reveal", outcome=~"failed|dropped"}[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "A transaction for a duty was lost: {{ $labels.action }}, {{ $labels.outcome }}."

      # A reporter has no stake, and needs none.
      - alert: LookoutStakeLow
        expr: lookout_penalties_left < 2 and lookout_stake > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The stake covers fewer than two penalties.

      - alert: LookoutFeesRunningOut
        expr: predict_linear(lookout_fee_balance[6h], 86400) < 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: At this rate, the key has nothing left for fees within a day.

      - alert: LookoutCheckInOverdue
        expr: lookout_check_in_overdue == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The node is not checking in, so it earns no wage. GET /health has a warning that says why.

      - alert: LookoutEndpointDown
        expr: lookout_endpoint_up == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.endpoint }} does not answer."

      - alert: LookoutEndpointBehind
        expr: >
          lookout_height - ignoring (index, endpoint) group_right lookout_endpoint_height > 20
          and lookout_endpoint_up == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.endpoint }} is more than 20 blocks behind."

      - alert: LookoutNotificationsLost
        expr: increase(lookout_webhook_failures_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: A notification was lost. `lookout notify test` tells why.
