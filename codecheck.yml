%YAML 1.1
---
# What a codechecker should get from `./run`. No check has been made, and there is no certificate.
version: https://codecheck.org.uk/spec/config/1.0/

manifest:
  - file: results/conclusions.csv
    comment: "What each paper concludes, and whether it holds"
  - file: results/claims.csv
    comment: "The ledger: every printed result, our value and the verdict"
  - file: results/heip_smol_1976/table_1.csv
    comment: "Heip & Smol, Table I"
  - file: results/heip_smol_1976/figure_3.png
    comment: "Heip & Smol, Fig. 3"
  - file: results/heip_smol_1976/rations.png
    comment: "Heip & Smol: the ration that the peak needs"
  - file: results/heip_1977/table_1.csv
    comment: "Heip, Table 1"
  - file: results/heip_1977/table_2.csv
    comment: "Heip, Table 2"
  - file: results/heip_1977/figure_1.png
    comment: "Heip, Fig. 1"
  - file: results/ursin_1974/table_1.csv
    comment: "Ursin, Table 1"
  - file: results/ursin_1974/table_2.csv
    comment: "Ursin, Table 2"
  - file: results/ursin_1974/figure_3.png
    comment: "Ursin, Fig. 3"
  - file: results/li_1996/table_4.csv
    comment: "Li et al., Table 4"
  - file: results/li_1996/figure_5.png
    comment: "Li et al., Fig. 5"
  - file: results/li_1996/predator_gradient.png
    comment: "Li et al.: the stock along the estuary"
  - file: results/flynn_pereira/table_1.csv
    comment: "Flynn & Pereira, Table 1"
  - file: results/flynn_pereira/figure_4.png
    comment: "Flynn & Pereira, Fig. 4"
