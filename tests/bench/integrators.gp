# Plots the output of `tessera-bench integrators`. From the project's root:
#     build/bin/tessera-bench integrators > points.txt
#     gnuplot -c tests/bench/integrators.gp points.txt
set terminal pngcairo size 760,440 font "Inter,11"
set logscale xy
set grid linecolor "#d8d8d8" dashtype solid
set key outside right top Left reverse
set xlabel "Time on one core (s)"
methods = "qss1 qss2 qss3 liqss1 liqss2 euler implicit-euler cvode"
colours = "#56b4e9 #0072b2 #009e73 #e69f00 #d55e00 #999999 #cc79a7 #000000"
marks = "5 7 9 11 13 4 6 8"

do for [model in "front heart-wave"] {
    set output "docs/images/integrators-" . model . ".png"
    set ylabel model eq "front" ? "Error of the sum (cells)" : "Largest error of a cell"
    set format y model eq "front" ? "%g" : "10^{%T}"
    plot for [i = 1:(model eq "front" ? 8 : 7)] sprintf("< grep '^%s  *%s ' '%s'", model, word(methods, i), ARG1) \
        using 4:7 with linespoints linewidth 2 pointsize 1.3 pointtype int(word(marks, i)) \
        linecolor rgb word(colours, i) title word(methods, i)
}
