global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: pinlist
    static_configs:
      - targets: [pinlist:7470]
    # The nodes of the cluster profile. As fixed targets, they would count as down when it is off.
    dns_sd_configs:
      - names: [node-1, node-2, node-3]
        type: A
        port: 7470
        refresh_interval: 5s
    relabel_configs:
      # A name, unlike an IP address, outlasts its container.
      - source_labels: [__meta_dns_name]
        regex: (.+)
        target_label: instance
        replacement: $1:7470
