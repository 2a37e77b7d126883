# yaml-language-server: $schema=../schema/scene.json
#   ledloom play examples/showreel.yaml --display examples/rgb-wall.yaml
transition: { type: crossfade, duration: 400ms }
sequence:
  - effect: rainbow
    mask: { effect: text, text: ledloom 你好, speed: 24, loop: false }
    duration: 3.9s
  - layers:
      - { effect: twinkle, density: 0.12 }
      - { effect: image, src: ../assets/cat.gif }
    duration: 2.4s
    transition: iris
  - layers:
      - effect: fire
      - { effect: text, text: 21°C, color: '#8df', valign: top, region: [0, 1, 32, 7] }
    duration: 2.2s
    fadeOut: 400ms
    transition: { type: push, direction: up, duration: 400ms }
