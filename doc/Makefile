# SPDX-License-Identifier: GPL-2.0-only

# make html      the manual, in $(BUILDDIR)/html
# make doxygen   the reference of the C++ interface, in $(BUILDDIR)/doxygen
# A warning fails either.

BUILDDIR ?= ../build/doc

.PHONY: all html doxygen
all: html doxygen

html:
	sphinx-build -q -W --keep-going -b html -d "$(BUILDDIR)/doctrees" source "$(BUILDDIR)/html"

doxygen:
	mkdir -p "$(BUILDDIR)"
	BUILDDIR="$(BUILDDIR)" doxygen Doxyfile
