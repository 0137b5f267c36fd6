% For cells that all move in steps of one length, and lose nothing to rounding.
%
% A change of less than 1e-8 is not emitted. So such a cell keeps its exact amount in a variable, and works
% out what crosses an edge from emitted values alone, as its neighbour does. While it has anything to give,
% it emits the time on the port 'clock', which keeps both awake.

#BeginMacro(steppedCells)
type : cell
arithmetic : standard
dialect : 4
neighborPorts : clock
#EndMacro

% A cell that a series or the user wakes between two steps waits for the next. 'step' is in ms.
#BeginMacro(awaitStep)
rule : { ~clock := time; } { step - remainder(time, step) } { remainder(time, step) > 0 }
#EndMacro

[functions]
% Whole milliseconds add up exactly.
function : stepOf(seconds) { max(1, trunc(1000 * seconds)) }

% The amount that the cell has kept, unless it has been given another from outside.
function : exactly(kept) { if(abs(self - kept) > 1e-6, self, kept) }
