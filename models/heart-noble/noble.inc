% Rates of the gates, per ms.
#BeginMacro(alpha_m)
(0.1 * (-(0,0) - 48) / (exp((-(0,0) - 48) / 15) - 1))
#EndMacro

#BeginMacro(beta_m)
(0.12 * ((0,0) + 8) / (exp(((0,0) + 8) / 5) - 1))
#EndMacro

#BeginMacro(alpha_h)
(0.17 * exp((-(0,0) - 90) / 20))
#EndMacro

#BeginMacro(beta_h)
(1 / (exp((-(0,0) - 42) / 10) + 1))
#EndMacro

#BeginMacro(alpha_n)
(0.0001 * (-(0,0) - 50) / (exp((-(0,0) - 50) / 10) - 1))
#EndMacro

#BeginMacro(beta_n)
(0.002 * exp((-(0,0) - 90) / 80))
#EndMacro

% Sodium, then potassium, in uA/cm2. The membrane holds 12 uF/cm2.
#BeginMacro(current)
((400 * $m * $m * $m * $h + 0.14) * ((0,0) - 40)
 + (1.2 * exp((-(0,0) - 90) / 50) + 0.015 * exp(((0,0) + 90) / 60) + 1.2 * $n * $n * $n * $n
    + if(cellPos(0) < 4 and cellPos(1) < 4, 0, quieting)) * ((0,0) + 100))
#EndMacro

% No current crosses the edge of the sheet.
#BeginMacro(laplacian)
(if((-1,0) = ?, 0, (-1,0) - (0,0)) + if((1,0) = ?, 0, (1,0) - (0,0))
 + if((0,-1) = ?, 0, (0,-1) - (0,0)) + if((0,1) = ?, 0, (0,1) - (0,0)))
#EndMacro
