% The height of the water's surface.
#BeginMacro(level)
((0,0,0) + (0,0,1))
#EndMacro

% Water runs to each lower neighbour in proportion to its own depth and to the drop.
#BeginMacro(inflow)
(if((-1,0,0) = ?, 0, max(0, (-1,0,0) + (-1,0,1) - #macro(level)) * (-1,0,0))
 + if((1,0,0) = ?, 0, max(0, (1,0,0) + (1,0,1) - #macro(level)) * (1,0,0))
 + if((0,-1,0) = ?, 0, max(0, (0,-1,0) + (0,-1,1) - #macro(level)) * (0,-1,0))
 + if((0,1,0) = ?, 0, max(0, (0,1,0) + (0,1,1) - #macro(level)) * (0,1,0)))
#EndMacro

#BeginMacro(outflow)
(0,0,0) * (if((-1,0,0) = ?, 0, max(0, #macro(level) - (-1,0,0) - (-1,0,1)))
 + if((1,0,0) = ?, 0, max(0, #macro(level) - (1,0,0) - (1,0,1)))
 + if((0,-1,0) = ?, 0, max(0, #macro(level) - (0,-1,0) - (0,-1,1)))
 + if((0,1,0) = ?, 0, max(0, #macro(level) - (0,1,0) - (0,1,1))))
#EndMacro
