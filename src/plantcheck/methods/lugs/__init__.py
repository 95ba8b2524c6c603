"""Lifting lugs: a plate with a pin hole, by the JSCE erection guideline or by ASME BTH-1."""

from plantcheck.calc import Kind, Text
from plantcheck.methods.lugs.bth1 import BTH1
from plantcheck.methods.lugs.columns import LUGS
from plantcheck.methods.lugs.jsce import JSCE
from plantcheck.methods.lugs.remedies import LOADING, SIZING

LUG = Kind("lug", Text("Lifting lug", "吊金具"), LUGS, methods=(JSCE, BTH1), loading=LOADING, sizing=SIZING)
