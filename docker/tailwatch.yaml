# The monitor's settings in the Compose stack. Replace the capital, premium and limit with your own.
defaults:
  capital: 5000000
  premium_per_year: 20000000
  rules:
    - {name: solvency, measure: ruin_1y, above: 0.005}
receivers:
  - {name: alertmanager, type: alertmanager, url: "http://alertmanager:9093"}
http:
  allow_anonymous: true
