# ledloom preview examples/panels/keyboard.yaml --display examples/panels/keyboard.display.yaml
values: { caps: false }
layers:
  - { effect: rainbow, opacity: 0.35 }
  - { effect: text, text: HELLO, scroll: always, speed: 6 }
  - { effect: solid, region: Caps, color: red, when: caps }
