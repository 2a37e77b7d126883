# A runner on endless ground, with hills that pass more slowly. It is drawn for 16x12.
layers:
  - { effect: sprite, art: '+.......-....+..', position: [0, 1], color: lightblue, filters: [{ scroll: [-1, 0] }] }
  - effect: sprite
    art: "....-...................\n...---.........--.......\n..-----.......----...-..\n.--------...--------.---"
    region: [0, 6, 24, 4]
    palette: { '-': '#126' }
    filters: [{ scroll: [-4, 0] }]
  - { effect: sprite, art: "..........+.\n############\n-.--.-..--.-", region: [0, 9, 24, 3], scale: [2, 1], anchor: [0, 0], palette: { '#': '#1a3', '+': red, '-': '#630' }, filters: [{ scroll: [-12, 0] }] }
  - effect: sprite
    art: ".##\n###\n#.#\n\n.##\n###\n.#."
    color: gold
    position: { x: 3, y: { keyframes: [{ at: 1.05s, value: 7 }, { at: 1.45s, value: 2, easing: quadOut }, { at: 1.85s, value: 7, easing: quadIn }, { at: 2s, value: 7 }], repeat: forever } }
    filters: [{ trails: 150ms }]
