# Nightly gates and MLflow: see docs/nightly.md and docs/tracking.md.

STUDIES := $(sort $(wildcard pipelines/baselines/*.yaml))
# The papers' tables that one machine can fetch and run in a night.
PAPERS := $(sort $(wildcard pipelines/reproduce/wu-table-[2589].yaml))
export NIGHTLY_TOOL := ./bci-pipeline
export NIGHTLY_WORKSPACE := .bci/nightly
export NIGHTLY_RESULTS := results/nightly
MLFLOW_PORT := 5000

.PHONY: nightly reproduce reproduce-data gate baselines nightly-matrix mlflow test-mlflow have-mlflow

nightly: data
	@make/gate $(STUDIES)

reproduce-data:
	$(NIGHTLY_TOOL) data get bci-iv-2a $(if $(MIRROR),--mirror "$(MIRROR)")

reproduce: reproduce-data
	@make/gate $(PAPERS)

# For studies whose data are in place.
gate:
	@make/gate $(STUDIES)

baselines:
	@make/gate --pin $(filter pipelines/baselines/%,$(STUDIES))

# The studies' names, as a step's output in GitHub Actions.
nightly-matrix:
	@echo 'studies=["$(basename $(notdir $(STUDIES)))"]' | sed 's/ /","/g'

mlflow: have-mlflow
	mkdir -p .bci/mlflow
	mlflow server --host 127.0.0.1 --port $(MLFLOW_PORT) \
	  --backend-store-uri sqlite:///.bci/mlflow/mlflow.db --artifacts-destination .bci/mlflow/files

test-mlflow: have-mlflow restore
	make/test-mlflow $(MLFLOW_PORT)

have-mlflow:
	@command -v mlflow >/dev/null || { echo "error: mlflow is not on the PATH. Install it with 'pip install mlflow'." >&2; exit 2; }
