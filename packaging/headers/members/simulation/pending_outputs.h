// The adapter of release 0.1 emits the rows apart from the Delay.
friend class Lockstep;
