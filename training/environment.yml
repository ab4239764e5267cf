channels: [conda-forge]
dependencies: [python=3.12, pytorch-cpu>=2.9, numpy, safetensors, pysoundfile, mypy, ruff]
