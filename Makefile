export DOTNET_CLI_TELEMETRY_OPTOUT := 1
export DOTNET_NOLOGO := 1
# Build servers that outlive make would hold a CI job's output open.
export MSBUILDDISABLENODEREUSE := 1

SOLUTION := bci-pipeline.slnx

.PHONY: demo restore build test lint typecheck bench pack schema pins fixture

demo:
	./bci-pipeline run pipelines/demo.yaml

restore:
	dotnet restore $(SOLUTION) --locked-mode --verbosity quiet

# The analyzers run in this build, and their warnings are errors.
build: restore
	dotnet build $(SOLUTION) --configuration Release --no-restore --verbosity quiet

test: build
	tests/run

lint: build
	dotnet format $(SOLUTION) --verify-no-changes --no-restore

typecheck: restore
	dotnet build src/Cli --configuration Release --no-restore --verbosity quiet -warnaserror

# `make bench ONLY=study` runs the benchmarks whose names hold that word.
bench: restore
	./bci-pipeline --version
	dotnet run --project tests/Benchmarks --configuration Release --no-restore -- $(ONLY)

pack: restore
	dotnet pack src/Cli --configuration Release --no-restore --output .build/packages

schema:
	mkdir -p .build
	./bci-pipeline schema > .build/schema.json
	mv .build/schema.json pipelines/schema.json

pins: build
	BCI_PIPELINE_PIN=1 dotnet test tests/EndToEnd --configuration Release --no-build --filter PinnedOutputTests

fixture:
	make/fixture

include $(wildcard make/*.mk)
