apiVersion: 1
providers:
  - name: pinlist
    type: file
    options:
      path: /etc/grafana/dashboards
