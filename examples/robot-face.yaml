# A face for 16x12 that blinks, and has four moods.
#   ledloom render examples/robot-face.yaml --at 3s:mood=happy --at 5s:mood=angry --at 7s:mood=sleepy --sheet -o face.png
values: { mood: idle }
define:
  - &eyes { effect: sprite, position: [2, 2], color: cyan }
  - &lids # open, but for a moment in every 2.6 s
    effect: shapes
    shapes:
      - rect:
          keyframes:
            [
              { at: 2.3s, value: [0, 2, 16, 5] },
              { at: 2.42s, value: [0, 5, 16, 1] },
              { at: 2.6s, value: [0, 2, 16, 5] },
            ]
          repeat: forever
choose: { live: mood }
transition: { type: crossfade, duration: 200ms }
cases:
  idle:
    layers:
      - {
          <<: *eyes,
          mask: *lids,
          art: ".##......##.\n####....####\n####....####\n####....####\n.##......##.",
        }
      - { effect: sprite, position: [6, 9], color: cyan, art: '####' }
  happy:
    layers:
      - { <<: *eyes, mask: *lids, color: lime, art: "............\n.##......##.\n#..#....#..#\n#..#....#..#" }
      - { effect: sprite, position: [4, 8], color: lime, art: "#......#\n.#....#.\n..####.." }
  angry:
    layers:
      - {
          <<: *eyes,
          mask: *lids,
          color: red,
          art: "#..........#\n##........##\n####....####\n#####..#####\n.###....###.",
        }
      - { effect: sprite, position: [5, 9], color: red, art: ".####.\n#....#" }
  sleepy:
    layers:
      - {
          <<: *eyes,
          color: slateblue,
          art: "............\n............\n............\n#..#....#..#\n.##......##.",
        }
      - { effect: breathe, color: slateblue, region: [7, 9, 2, 2] }
