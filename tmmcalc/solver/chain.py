"""Analyses the structure of a `[chain]`."""

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.mechanics.chains.analysis import ChainAnalysis, Unsplittable, analyse_chain
from tmmcalc.solver.refusals import Refusal
from tmmcalc.variant.chain_schema import ChainSection
from tmmcalc.variant.fields import listed


def solve_chain(section: ChainSection) -> ChainAnalysis:
    """Raises `Refusal` for a chain that is no mechanism with these inputs."""
    try:
        return analyse_chain(section.chain, listed(section.inputs), section.rollers, section.passive)
    except Unsplittable as trouble:
        sizes = {"mobility": trouble.mobility, "inputs": trouble.inputs}
        fault = Message("the mobility is {mobility}, and the number of inputs is {inputs}", **sizes)
        if trouble.mobility > trouble.inputs:
            cure = Message("name an input on the frame for each freedom, name the rollers, or add a missing pair")
        elif trouble.mobility < trouble.inputs:
            cure = Message("no passive link explains the difference, so the chain is rigid; check its pairs")
        else:
            cure = Message("but a part of the chain is rigid; count that as one link, or name other inputs")
        raise Refusal("chain", with_cure(fault, cure)) from None
