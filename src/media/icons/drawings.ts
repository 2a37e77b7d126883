/** What the marks of the drawings stand for. Saturated, since LEDs wash pale colours out. */
export const PALETTE = {
  w: 'white',
  r: '#ff1010',
  o: '#ff7800',
  y: '#ffd000',
  g: '#10e020',
  c: '#30d0ff',
  b: '#2068ff',
  p: '#d040ff',
};

/** One-colour LEDs light every mark at full, so a drawing tells its details by gaps and never by colour alone. */
export const DRAWINGS: Readonly<Record<string, string>> = {
  sun: `
    ...y....
    .y...y..
    ..yyy...
    y.yyy.y.
    ..yyy...
    .y...y..
    ...y....
    ........`,
  moon: `
    ..yyy...
    .yyy....
    yyy.....
    yyy.....
    yyy.....
    yyyy...y
    .yyyyyy.
    ..yyyy..`,
  cloud: `
    ........
    ..ww....
    .wwww.w.
    .wwwwwww
    wwwwwwww
    wwwwwwww
    .wwwwww.
    ........`,
  partlyCloudy: `
    .....yy.
    ....yyyy
    .....yyy
    .ww...y.
    wwww....
    wwwwww..
    wwwwwww.
    .wwwww..`,
  rain: `
    ..www...
    .wwwwww.
    wwwwwwww
    .wwwwww.
    ........
    .b..b..b
    b..b..b.
    ........`,
  snow: `
    ..c.c...
    ...c....
    c..w..c.
    .cwwwc..
    c..w..c.
    ...c....
    ..c.c...
    ........`,
  storm: `
    ..www...
    .wwwwww.
    wwwwwwww
    ww....ww
    ...yy...
    ..yyyy..
    ....y...
    ...y....`,
  pouring: `
    ..www...
    .wwwwww.
    wwwwwwww
    ........
    .b.b.b.b
    .b.b.b.b
    b.b.b.b.
    b.b.b.b.`,
  sleet: `
    ..www...
    .wwwwww.
    wwwwwwww
    ........
    .c...b.b
    ccc..b.b
    .c..b.b.
    ........`,
  hail: `
    ..www...
    .wwwwww.
    wwwwwwww
    ........
    cc....cc
    cc.cc.cc
    ...cc...
    ........`,
  rainstorm: `
    ..www...
    .wwwwww.
    wwwwwwww
    ........
    b..yy..b
    b.yyyy.b
    ....y...
    ...y....`,
  fog: `
    ........
    .wwwwww.
    ........
    wwwww.ww
    ........
    ww.wwwww
    ........
    .wwwwww.`,
  wind: `
    ....cc..
    ......c.
    cccccc..
    ........
    ccccccc.
    .......c
    .....cc.
    ........`,
  umbrella: `
    ...p....
    .ppppp..
    ppppppp.
    ppppppp.
    ...w....
    ...w....
    .w.w....
    ..w.....`,
  thermometer: `
    ..www...
    ..w.w...
    ..w.w...
    ..wrw...
    .wrrrw..
    .wrrrw..
    .wrrrw..
    ..www...`,
  drop: `
    ...b....
    ...b....
    ..bbb...
    .bbbbb..
    bbbbbbb.
    bb.bbbb.
    .bb.bb..
    ..bbb...`,
  flame: `
    ...r....
    ...rr...
    ..rrr...
    .rrrr.r.
    rrrorrr.
    rro.orr.
    rry..yr.
    .royyo..`,
  bolt: `
    ....yyy.
    ...yyy..
    ..yyy...
    .yyyyyy.
    ....yy..
    ...yy...
    ..yy....
    ..y.....`,
  leaf: `
    ....gggg
    ..gggggg
    .gggg.gg
    .ggg.ggg
    .gg.ggg.
    ..ggggg.
    .g......
    g.......`,
  star: `
    ...y....
    ...y....
    yyyyyyy.
    .yyyyy..
    ..yyy...
    .yy.yy..
    .y...y..
    ........`,
  arrowUp: `
    ...ww...
    ..wwww..
    .wwwwww.
    wwwwwwww
    ...ww...
    ...ww...
    ...ww...
    ...ww...`,
  arrowDown: `
    ...ww...
    ...ww...
    ...ww...
    ...ww...
    wwwwwwww
    .wwwwww.
    ..wwww..
    ...ww...`,
  arrowLeft: `
    ...w....
    ..ww....
    .www....
    wwwwwwww
    wwwwwwww
    .www....
    ..ww....
    ...w....`,
  arrowRight: `
    ....w...
    ....ww..
    ....www.
    wwwwwwww
    wwwwwwww
    ....www.
    ....ww..
    ....w...`,
  batteryFull: `
    ...w....
    .wwwww..
    .wgggw..
    .wgggw..
    .wgggw..
    .wgggw..
    .wgggw..
    .wwwww..`,
  batteryHalf: `
    ...w....
    .wwwww..
    .w...w..
    .w...w..
    .wyyyw..
    .wyyyw..
    .wyyyw..
    .wwwww..`,
  batteryLow: `
    ...w....
    .wwwww..
    .w...w..
    .w...w..
    .w...w..
    .w...w..
    .wrrrw..
    .wwwww..`,
  plug: `
    ..y..y..
    ..y..y..
    wwwwwwww
    .wwwwww.
    .wwwwww.
    ..wwww..
    ...ww...
    ...ww...`,
  mail: `
    ........
    wwwwwwww
    wc....cw
    w.c..c.w
    w..cc..w
    w......w
    wwwwwwww
    ........`,
  bell: `
    ...yy...
    ..yyyy..
    .yyyyyy.
    .yyyyyy.
    .yyyyyy.
    yyyyyyyy
    ........
    ...oo...`,
  chat: `
    .cccccc.
    cccccccc
    cc....cc
    cccccccc
    cc...ccc
    .cccccc.
    .cc.....
    .c......`,
  phone: `
    .gg.....
    ggg.....
    ggg.....
    .gg.....
    .ggg.gg.
    ..gggggg
    ...ggggg
    .....gg.`,
  heart: `
    ........
    .rr.rr..
    rrrrrrr.
    rrrrrrr.
    .rrrrr..
    ..rrr...
    ...r....
    ........`,
  check: `
    ........
    .......g
    ......gg
    g....gg.
    gg..gg..
    .gggg...
    ..gg....
    ........`,
  cross: `
    rr....rr
    rrr..rrr
    .rrrrrr.
    ..rrrr..
    ..rrrr..
    .rrrrrr.
    rrr..rrr
    rr....rr`,
  warning: `
    ...y....
    ..yyy...
    ..y.y...
    .yy.yy..
    .yyyyy..
    yyy.yyy.
    yyyyyyy.
    ........`,
  info: `
    ...bb...
    ...bb...
    ........
    ..bbb...
    ...bb...
    ...bb...
    ...bb...
    ..bbbb..`,
  question: `
    ..yyyy..
    .yy..yy.
    .....yy.
    ....yy..
    ...yy...
    ........
    ...yy...
    ...yy...`,
  noEntry: `
    ..rrrr..
    .rrrrrr.
    rrrrrrrr
    r......r
    r......r
    rrrrrrrr
    .rrrrrr.
    ..rrrr..`,
  home: `
    ...rr...
    ..rrrr..
    .rrrrrr.
    rrrrrrrr
    .wwwwww.
    .ww..ww.
    .ww..ww.
    .ww..ww.`,
  wifi: `
    ........
    .ccccc..
    c.....c.
    ..ccc...
    .c...c..
    ........
    ...w....
    ........`,
  music: `
    ..pppppp
    ..pppppp
    ..p....p
    ..p....p
    ..p....p
    ppp..ppp
    ppp..ppp
    ........`,
  clock: `
    ..ccc...
    .c...c..
    c..w..c.
    c..ww.c.
    c.....c.
    .c...c..
    ..ccc...
    ........`,
  calendar: `
    .w...w..
    rrrrrrr.
    rrrrrrr.
    w.....w.
    w.w.w.w.
    w.....w.
    wwwwwww.
    ........`,
  hourglass: `
    wwwwwww.
    .w...w..
    ..wyw...
    ...y....
    ..w.w...
    .w.y.w..
    .wyyyw..
    wwwwwww.`,
  lock: `
    ..www...
    .w...w..
    .w...w..
    yyyyyyy.
    yyy.yyy.
    yyy.yyy.
    yyyyyyy.
    ........`,
  unlock: `
    ..www...
    .w...w..
    .w......
    ggggggg.
    ggg.ggg.
    ggg.ggg.
    ggggggg.
    ........`,
  bulb: `
    ..yyyy..
    .yyyyyy.
    .yyyyyy.
    .yyyyyy.
    ..yyyy..
    ........
    ..wwww..
    ...ww...`,
  speaker: `
    ...w..c.
    ..ww...c
    wwww.c.c
    wwww.c.c
    wwww.c.c
    ..ww...c
    ...w..c.
    ........`,
  play: `
    .g......
    .ggg....
    .ggggg..
    .ggggggg
    .ggggg..
    .ggg....
    .g......
    ........`,
  pause: `
    .ww..ww.
    .ww..ww.
    .ww..ww.
    .ww..ww.
    .ww..ww.
    .ww..ww.
    .ww..ww.
    ........`,
  person: `
    ...cc...
    ..cccc..
    ..cccc..
    ...cc...
    ........
    .cccccc.
    cccccccc
    cccccccc`,
  smile: `
    ..yyyy..
    .yyyyyy.
    yy.yy.yy
    yyyyyyyy
    y.yyyy.y
    yy....yy
    .yyyyyy.
    ..yyyy..`,
  frown: `
    ..oooo..
    .oooooo.
    oo.oo.oo
    oooooooo
    oooooooo
    oo....oo
    .o.oo.o.
    ..oooo..`,
  thumbsUp: `
    ....yy..
    ...yyy..
    ..yyy...
    yyyyyyyy
    yyyyyyy.
    yyyyyyyy
    yyyyyyy.
    ..yyyyy.`,
  coffee: `
    .w..w...
    ..w..w..
    ........
    oooooo..
    oooooooo
    oooooo.o
    oooooooo
    .oooo...`,
  car: `
    ........
    ..rrrr..
    .r....r.
    .r....r.
    rrrrrrrr
    r.rrrr.r
    rrrrrrrr
    .w....w.`,
  trash: `
    ..www...
    ggggggg.
    ........
    ggggggg.
    .g.g.g..
    .g.g.g..
    .g.g.g..
    .ggggg..`,
};
