% Jobs wait in a queue for a worker. Press Run (F5). In the panel Structure,
% add components and states, and drag from port to port or from state to state.
[top]
components : jobs@Generator line@Queue worker
link : out@jobs in@line
link : out@line job@worker
link : done@worker done@line

[jobs]
distribution : exponential
mean : 2

[line]
preparation : 00:00:00:100

[worker]
type : graph
in : job
out : done
state : idle inf
state : busy 1500
external : idle busy job
internal : busy idle { ~done := 1; }
