# Our own plot of simulated numbers, in black and white and slightly rotated, like a scan.
image: scan.png
x:
  scale: date
  ticks:
    - {pixel: [78, 382], value: 1975-01-01}
    - {pixel: [340, 375], value: 1975-07-01}
    - {pixel: [473, 372], value: 1975-10-01}
y:
  scale: log
  ticks:
    - {pixel: [78, 382], value: 1}
    - {pixel: [75, 265], value: 10}
    - {pixel: [72, 149], value: 100}
    - {pixel: [69, 32], value: 1000}
series:
  - {name: prey, kind: points, marker: [266, 53]}
  - {name: predator, kind: points, marker: [370, 144]}
  - {name: threshold, kind: line, dashed: true, through: [[102, 184], [550, 175]]}
exclude: [[470, 23, 595, 100]]
