apiVersion: 1
providers:
  - name: fragtree
    type: file
    options: { path: /etc/grafana/dashboards }
