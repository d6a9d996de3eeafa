"""The default method: relax, round, improve, prove. `docs/method.md` describes it."""
