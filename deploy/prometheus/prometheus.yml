global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  # The dashboard gives the figures of the whole cluster.
  - job_name: fragtree-dashboard
    static_configs:
      - targets: ['dashboard:9464']

  # Compose's DNS has an address for each replica.
  - job_name: fragtree-workers
    dns_sd_configs:
      - names: [worker, scheduler]
        type: A
        port: 9464
