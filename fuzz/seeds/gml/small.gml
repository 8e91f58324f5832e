Creator "seed"
graph [
  directed 1
  node [ id 1 label "R &amp; D" Longitude 8.5 Latitude 47.4 ]
  node [ id 2 label "Zürich" graphics [ x 1 y 2 ] ]
  edge [ source 1 target 2 weight 0.5 ]
]
