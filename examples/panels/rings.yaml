# ledloom preview examples/panels/rings.yaml --display examples/panels/rings.display.yaml
layers:
  - { effect: comet, region: outer, color: '#0cf' }
  - effect: meter
    region: inner
    value: { keyframes: [{ at: 0, value: 0 }, { at: 3s, value: 1 }], pingPong: yes }
