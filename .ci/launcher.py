"""Settings that let mpirun start more ranks than there are cores, all talking through this machine's memory."""
import os
import re
import subprocess


def environment() -> dict[str, str]:
    settings = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_btl": "self,vader",
                "OMPI_MCA_pml": "ob1", "OMPI_MCA_mpi_yield_when_idle": "1"}
    # Open MPI 5 does not start if it is held to the loopback interface on a machine that has another.
    if re.search(r"\) [1-4]\.", subprocess.check_output(["mpirun", "--version"], text=True)):
        return os.environ | settings | {"OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_rmaps_base_oversubscribe": "1"}
    return os.environ | settings | {"PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}
