;; The two loops that touch every pixel of every frame, four numbers at a time. "npm run generate" assembles
;; this into simd-bytes.ts. All arguments named "at" are byte offsets into the memory.
(module
  (memory (export "memory") 1)

  ;; Adds an opaque colour to the pixels from 0 up to $end, as far as full light.
  (func (export "wash") (param $end i32) (param $red f32) (param $green f32) (param $blue f32)
    (local $at i32) (local $color v128)
    (local.set $color
      (f32x4.replace_lane 0 (f32x4.replace_lane 1 (f32x4.replace_lane 2 (v128.const f32x4 0 0 0 1)
        (local.get $blue)) (local.get $green)) (local.get $red)))
    (loop $pixel
      (v128.store (local.get $at)
        (f32x4.pmin (v128.const f32x4 1 1 1 1) (f32x4.add (v128.load (local.get $at)) (local.get $color))))
      (br_if $pixel (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  ;; Turns the pixels from 0 up to $end into a byte each: their weighted sum, rounded, and at most $highest.
  (func (export "weigh")
    (param $end i32) (param $bytesAt i32) (param $red f32) (param $green f32) (param $blue f32) (param $highest f32)
    (local $at i32) (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (local $first v128) (local $second v128) (local $sum v128)
    (loop $fourPixels
      (local.set $a (v128.load offset=0 (local.get $at)))
      (local.set $b (v128.load offset=16 (local.get $at)))
      (local.set $c (v128.load offset=32 (local.get $at)))
      (local.set $d (v128.load offset=48 (local.get $at)))
      ;; Two reds and two greens in each.
      (local.set $first (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $a) (local.get $b)))
      (local.set $second (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $c) (local.get $d)))
      (local.set $sum
        (f32x4.add
          (f32x4.mul (f32x4.splat (local.get $red))
            (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $first) (local.get $second)))
          (f32x4.mul (f32x4.splat (local.get $green))
            (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $first) (local.get $second)))))
      (local.set $sum
        (f32x4.add (local.get $sum)
          (f32x4.mul (f32x4.splat (local.get $blue))
            (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
              (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $a) (local.get $b))
              (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $c) (local.get $d))))))
      ;; A hair over a half, so that an exact half rounds up although these floats are single.
      (local.set $sum
        (i32x4.trunc_sat_f32x4_s
          (f32x4.pmin (f32x4.add (local.get $sum) (v128.const f32x4 0.50002 0.50002 0.50002 0.50002))
            (f32x4.splat (local.get $highest)))))
      (local.set $sum (i16x8.narrow_i32x4_s (local.get $sum) (local.get $sum)))
      (v128.store32_lane 0 (i32.add (local.get $bytesAt) (i32.shr_u (local.get $at) (i32.const 4)))
        (i8x16.narrow_i16x8_u (local.get $sum) (local.get $sum)))
      (br_if $fourPixels (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))))
