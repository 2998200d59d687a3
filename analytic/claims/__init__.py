"""Claims, their proofs and their tests on instances. Nothing here knows of ski rental."""
