// Drawings of up to 5x5, for the icons that lose their shape when their large drawing is shrunk.

/** For icons that need 7 rows. */
export const BELOW_SEVEN_ROWS: Readonly<Record<string, string>> = {
  storm: `
    .www.
    wwwww
    ..y..
    .yyy.
    ..y..`,
  pouring: `
    .www.
    wwwww
    b.b.b
    b.b.b
    b.b.b`,
  sleet: `
    .www.
    wwwww
    .c...
    ccc.b
    .c..b`,
  hail: `
    .www.
    wwwww
    .....
    cc.cc
    cc.cc`,
  rainstorm: `
    .www.
    wwwww
    ...y.
    b.yyy
    b..y.`,
  fog: `
    wwww.
    .....
    .wwww
    .....
    wwww.`,
  wind: `
    ...c.
    cccc.
    .....
    ccccc
    ....c`,
  arrowUp: `
    ..w..
    .www.
    wwwww
    ..w..
    ..w..`,
  arrowDown: `
    ..w..
    ..w..
    wwwww
    .www.
    ..w..`,
  arrowLeft: `
    ..w..
    .ww..
    wwwww
    .ww..
    ..w..`,
  arrowRight: `
    ..w..
    ..ww.
    wwwww
    ..ww.
    ..w..`,
  batteryHalf: `
    ..w..
    wwwww
    w...w
    wyyyw
    wwwww`,
  batteryLow: `
    ..w..
    wwwww
    w...w
    w...w
    rrrrr`,
  plug: `
    .y.y.
    .y.y.
    wwwww
    .www.
    ..w..`,
  bell: `
    ..y..
    .yyy.
    .yyy.
    yyyyy
    ..o..`,
  cross: `
    r...r
    .r.r.
    ..r..
    .r.r.
    r...r`,
  home: `
    ..r..
    .rrr.
    rrrrr
    .w.w.
    .w.w.`,
  person: `
    .ccc.
    .ccc.
    ..c..
    ccccc
    ccccc`,
  smile: `
    .y.y.
    .y.y.
    .....
    y...y
    .yyy.`,
  frown: `
    .o.o.
    .o.o.
    .....
    .ooo.
    o...o`,
  coffee: `
    .w.w.
    .....
    ooooo
    ooo.o
    oooo.`,
};

/** For icons that need 6 rows. */
export const BELOW_SIX_ROWS: Readonly<Record<string, string>> = {
  sun: `
    y.y.y
    .yyy.
    yyyyy
    .yyy.
    y.y.y`,
  moon: `
    .yy..
    yy...
    yy...
    yyy.y
    .yyy.`,
  rain: `
    .www.
    wwwww
    .....
    .b.b.
    b.b..`,
  snow: `
    c.c.c
    .ccc.
    cc.cc
    .ccc.
    c.c.c`,
  umbrella: `
    .ppp.
    ppppp
    ..w..
    ..w..
    .ww..`,
  drop: `
    ..b..
    .bbb.
    bbbbb
    bbbbb
    .bbb.`,
  bolt: `
    ..yy.
    .yy..
    yyyyy
    ..yy.
    .yy..`,
  star: `
    ..y..
    yyyyy
    .yyy.
    .y.y.
    y...y`,
  mail: `
    wwwww
    wc.cw
    w.c.w
    w...w
    wwwww`,
  heart: `
    .r.r.
    rrrrr
    rrrrr
    .rrr.
    ..r..`,
  check: `
    ....g
    ...g.
    g.g..
    .g...`,
  question: `
    .yyy.
    y...y
    ..yy.
    .....
    ..y..`,
  noEntry: `
    .rrr.
    rrrrr
    r...r
    rrrrr
    .rrr.`,
  wifi: `
    ccccc
    .....
    .ccc.
    .....
    ..w..`,
  clock: `
    .ccc.
    c.w.c
    c.wwc
    c...c
    .ccc.`,
  calendar: `
    .w.w.
    rrrrr
    w...w
    w.w.w
    wwwww`,
  lock: `
    .www.
    .w.w.
    yyyyy
    yy.yy
    yyyyy`,
  unlock: `
    .www.
    .w...
    ggggg
    gg.gg
    ggggg`,
  bulb: `
    .yyy.
    yyyyy
    yyyyy
    .yyy.
    .www.`,
  pause: `
    ww.ww
    ww.ww
    ww.ww
    ww.ww
    ww.ww`,
  car: `
    .rrr.
    .r.r.
    rrrrr
    rrrrr
    .w.w.`,
  trash: `
    ..w..
    wwwww
    .g.g.
    .g.g.
    .ggg.`,
};
