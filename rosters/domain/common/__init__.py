"""What every subject needs: who may act, the write lock, the audit log, and waking Celery."""
