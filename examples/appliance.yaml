# An appliance on 8x8: it boots, charges to a level, or shows an error.
#   ledloom preview examples/appliance.yaml --chip tm2623
values: { state: boot, battery: 70 }
choose: { live: state }
cases:
  boot: { effect: comet, path: orbit, period: 1s, tail: 0.5 }
  charging:
    layers:
      - {
          effect: sprite,
          position: [1, 0],
          art: "..##..\n######\n#....#\n#....#\n#....#\n#....#\n#....#\n######",
        }
      - effect: sprite # six levels, of which the playhead picks one
        position: [2, 2]
        art: "....\n\n....\n....\n....\n....\n####\n\n....\n....\n....\n####\n####\n\n....\n....\n####\n####\n####\n\n....\n####\n####\n####\n####\n\n####\n####\n####\n####\n####"
        color: lime
        playhead: { live: battery, map: { 0: 0s, 100: 500ms } }
        opacity:
          { keyframes: [{ at: 0, value: 1 }, { at: 800ms, value: 0.45 }], easing: steps(4), pingPong: true }
  error: { effect: icon, icon: warning, mask: { effect: blink, on: 600ms, off: 200ms } }
