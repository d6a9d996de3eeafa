"""What every subject needs: who may act, how to write, the audit log, and waking a worker."""
