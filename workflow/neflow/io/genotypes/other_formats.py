"""Formats that neflow knows but does not read, and how to convert each."""

from pathlib import Path

from neflow.errors import InputError, Problem

SPIDER = "Convert it to GENEPOP with PGDSpider."
SEQUENCES = "Call its SNPs and save them as VCF, for example with snp-sites -v."
# Each format's suffixes, how its files start, and what to do.
FORMATS = {
    "BCF": ((".bcf",), (b"BCF",), "Convert it with `bcftools view -Oz`."),
    "PLINK 2": ((".pgen", ".pvar", ".psam"), (), "Convert it with `plink2 --export vcf`."),
    "transposed PLINK": ((".tped", ".traw"), (), "Convert it with `plink --make-bed`."),
    "a companion of PLINK's genotypes": ((".bim", ".fam", ".map"), (), "Name the .bed or .ped."),
    "GDS": ((".gds",), (b"COREARRAY",), "Export it with SNPRelate's snpgdsGDS2BED."),
    "an R object": ((".rds", ".rda", ".rdata"), (), "Export it with dartR's gl2genepop."),
    "Arlequin": ((".arp",), (b"[Profile]",), SPIDER),
    "GENETIX": ((".gtx",), (), SPIDER),
    "BayeScan": ((), (b"[loci]=",), "It has only allele counts, so use the file behind it."),
    "EIGENSTRAT": ((".geno", ".eigenstratgeno"), (), "Convert it to PED with convertf."),
    "HapMap": ((".hmp",), (b"rs#",), "Export it as VCF with TASSEL."),
    "Beagle likelihoods": ((".beagle",), (b"marker\tallele1",), "Call genotypes, and save a VCF."),
    "NEXUS": ((".nex", ".nexus"), (b"#NEXUS",), SEQUENCES),
    "FASTA": ((".fa", ".fas", ".fasta"), (b">",), SEQUENCES),
    "PHYLIP": ((".phy", ".phylip"), (), SEQUENCES),
}


def refuse_other_formats(path: Path, opening: bytes = b"") -> None:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    for name, (suffixes, starts, advice) in FORMATS.items():
        if suffix in suffixes or opening.lstrip().startswith(starts):
            raise InputError(Problem(str(path), f"is {name}, which neflow does not read. {advice}"))
