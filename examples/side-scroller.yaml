# A runner on endless ground. What is further away passes more slowly.
layers:
  - { effect: twinkle, density: 0.04, colors: [lightblue], filters: [{ scroll: [-1, 0] }] }
  - effect: sprite
    art: "................\n................\n................\n................\n................\n...+............\n..+--.......+...\n.-----.....---..\n--------.------.\n----------------\n################\n=.==.=..==.=.==."
    palette: { '-': '#126', '+': '#68c', '#': '#1a3', '=': '#630' }
    fit: crisp
    filters: [{ scroll: [-10, 0] }]
  - effect: sprite
    art: "......\n......\n......\n......\n......\n...###\n...##.\n#.###.\n.###..\n.#..#.\n......\n......\n\n......\n......\n......\n......\n......\n...###\n...##.\n#.###.\n.###..\n..#...\n......\n......"
    frameTime: 150ms
    color: gold
    fit: crisp
    position: { y: { keyframes: [{ at: 1.2s, value: 0 }, { at: 1.6s, value: -5, easing: quadOut }, { at: 2s, value: 0, easing: quadIn }], repeat: forever } }
    filters: [{ trails: 120ms }]
