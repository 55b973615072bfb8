.PHONY: data

# Gets the recordings that data.dvc pins, unless they are there, and verifies them.
# MIRROR is a folder or an address to use in place of the publisher.
data:
	./bci-pipeline data status data.dvc || { \
	  ./bci-pipeline data get eegmmidb --subjects 1-16 --runs 4,8,12 $(if $(MIRROR),--mirror "$(MIRROR)") && \
	  ./bci-pipeline data status data.dvc; }
