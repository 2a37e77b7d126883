# A scene of format version 1, with the keys for video and a named region. Never edit it.
version: 1
layers:
  - { effect: video, src: clip.mkv, fit: fill, plays: 2, from: 500ms, region: load }
