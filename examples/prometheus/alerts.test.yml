# Tests of alerts.yml, which scripts/alerts.sh runs. A series has one value a minute.
rule_files: [alerts.yml]

tests:
  - name: a watcher that stays down is reported, and a restart is not
    interval: 1m
    input_series:
      - { series: 'up{job="lookout"}', values: 1 0 1 0 0 }
    alert_rule_test:
      - { alertname: LookoutDown, eval_time: 2m, exp_alerts: [] }
      - alertname: LookoutDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: critical, job: lookout }
            exp_annotations:
              summary: The watcher does not answer. A node that is down pays the penalty in an incident.

  - name: a watcher that nobody scrapes is reported
    interval: 1m
    input_series:
      - { series: 'up{job="other"}', values: 1 1 1 }
    alert_rule_test:
      - alertname: LookoutDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical, job: lookout }
            exp_annotations:
              summary: The watcher does not answer. A node that is down pays the penalty in an incident.

  - name: ill health is reported once it lasts
    interval: 1m
    input_series:
      - { series: 'lookout_healthy', values: 1 0 0 }
    alert_rule_test:
      - { alertname: LookoutUnhealthy, eval_time: 1m, exp_alerts: [] }
      - alertname: LookoutUnhealthy
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The watcher is unhealthy. GET /health names the problem.

  - name: the first event of each kind is reported, for ten minutes
    interval: 1m
    input_series:
      - { series: 'lookout_alerts_total', values: 0 0 1+0x20 }
      - { series: 'lookout_slashes_total', values: 0 0 1+0x20 }
      - { series: 'lookout_webhook_failures_total', values: 0 0 1+0x20 }
    alert_rule_test:
      - { alertname: LookoutIncident, eval_time: 1m, exp_alerts: [] }
      - alertname: LookoutIncident
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A round raised an alert. `lookout status` shows the incident.
      - alertname: LookoutSlashed
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The node paid a penalty.
      - alertname: LookoutNotificationsLost
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A notification was lost. `lookout notify test` tells why.
      - { alertname: LookoutSlashed, eval_time: 15m, exp_alerts: [] }

  - name: a lost duty is reported, and a report that came second is not
    interval: 1m
    input_series:
      - { series: 'lookout_transactions_total{action="reveal",outcome="dropped"}', values: 0 1 }
      - { series: 'lookout_transactions_total{action="commit",outcome="landed"}', values: 0 1 }
      - { series: 'lookout_transactions_total{action="report",outcome="failed"}', values: 0 1 }
    alert_rule_test:
      - alertname: LookoutDutyLost
        eval_time: 1m
        exp_alerts:
          - exp_labels: { severity: warning, action: reveal, outcome: dropped }
            exp_annotations:
              summary: "A transaction for a duty was lost: reveal, dropped."

  - name: a low stake is reported, and a reporter is not
    interval: 1m
    input_series:
      - { series: 'lookout_penalties_left{instance="node"}', values: 1+0x5 }
      - { series: 'lookout_stake{instance="node"}', values: 150+0x5 }
      - { series: 'lookout_penalties_left{instance="reporter"}', values: 0+0x5 }
      - { series: 'lookout_stake{instance="reporter"}', values: 0+0x5 }
    alert_rule_test:
      - alertname: LookoutStakeLow
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: warning, instance: node }
            exp_annotations:
              summary: The stake covers fewer than two penalties.

  - name: fees that last hours are reported, and those that last weeks are not
    interval: 1m
    input_series:
      - { series: 'lookout_fee_balance{instance="poor"}', values: 1000-1x60 }
      - { series: 'lookout_fee_balance{instance="rich"}', values: 50000-1x60 }
    alert_rule_test:
      - alertname: LookoutFeesRunningOut
        eval_time: 1h
        exp_alerts:
          - exp_labels: { severity: warning, instance: poor }
            exp_annotations:
              summary: At this rate, the key has nothing left for fees within a day.

  - name: a node that stays without a check-in is reported, and one that has just come on duty is not
    interval: 1m
    input_series:
      - { series: 'lookout_check_in_overdue{instance="asleep"}', values: 1+0x15 }
      - { series: 'lookout_check_in_overdue{instance="new"}', values: 0+0x13 1 1 }
    alert_rule_test:
      - alertname: LookoutCheckInOverdue
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, instance: asleep }
            exp_annotations:
              summary: The node is not checking in, so it earns no wage. GET /health has a warning that says why.

  - name: an endpoint is either down or behind
    interval: 1m
    input_series:
      - { series: 'lookout_height', values: 100+60x10 }
      - { series: 'lookout_endpoint_up{index="0",endpoint="a"}', values: 1+0x10 }
      - { series: 'lookout_endpoint_height{index="0",endpoint="a"}', values: 100+60x10 }
      - { series: 'lookout_endpoint_up{index="1",endpoint="b"}', values: 0+0x10 }
      - { series: 'lookout_endpoint_height{index="1",endpoint="b"}', values: 100+0x10 }
      - { series: 'lookout_endpoint_up{index="2",endpoint="c"}', values: 1+0x10 }
      - { series: 'lookout_endpoint_height{index="2",endpoint="c"}', values: 100+0x10 }
    alert_rule_test:
      - alertname: LookoutEndpointDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, index: "1", endpoint: b }
            exp_annotations:
              summary: "b does not answer."
      - alertname: LookoutEndpointBehind
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, index: "2", endpoint: c }
            exp_annotations:
              summary: "c is more than 20 blocks behind."
