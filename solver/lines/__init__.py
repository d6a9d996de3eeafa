"""The legal lines of one worker, and the best of them at given prices."""
