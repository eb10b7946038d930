import gzip

import pytest
from openpyxl import Workbook

from neflow.errors import InputError
from neflow.io.genotypes import samples as genotype_samples
from neflow.io.genotypes.formats import HowToRead, read_genotypes

GENEPOP = """Title
A
B
Pop
n1, 098102 0102
n2, 102102 0000
Pop
s1, 098098 0202
"""
TABLE = """id,pop,sex,A_1,A_2,B_1,B_2
n1,north,F,98,102,1,2
n2,north,M,102,102,0,0
s1,south,F,98,98,2,2
"""
GENALEX = """2,3,2,2,1,
Title,,,north,south,
Sample,Pop,A,,B,
n1,north,98,102,1,2
n2,north,102,102,0,0
s1,south,98,98,2,2
"""
VCF = """##fileformat=VCFv4.2
#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c
1 10 rs1 A C . PASS DP=3 GT:DP 0/1:5 1|1:7 ./.:0
2 20 . G T,C . . . GT 0/2 . 0/0
2 30 low G T . q10 . GT 0/1 0/1 0/0
X 40 sex G T . . . GT 0/1 1 0/0
""".replace(" ", "\t")
EXPECTED = [[[[98, 102], [1, 2]], [[102, 102], [0, 0]]], [[[98, 98], [2, 2]]]]


@pytest.fixture
def read(tmp_path):
    def read(text, name="genotypes.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_genotypes(tmp_path / name)

    return read


def alleles(samples):
    return [sample.alleles.tolist() for sample in samples]


def problems(read, text):
    with pytest.raises(InputError) as error:
        read(text)
    return error.value.problems


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \t\n"),
        ("\n", "\n\n"),
        (" ", "\t"),
        ("0202\n", "0202"),
        ("Title", "\ufeffTitle"),
        ("Title", ""),
        ("Title", "\nTitle"),
        ("Title", "Pop"),
        ("Title", '"Pop data, 9 samples, 21 loci"'),
        ("Pop\nn", "POP\t\t\nn"),
        ("Pop\ns", "pop\ns"),
        ("Pop\n", "Pop of the isle\n"),
        ("Pop\ns", "Pop2\ns"),
        ("Pop\nn", "Pop 2013 2014\nn"),
        ("n2,", '"n2,"'),
        ("A\nB", "A, B"),
        ("A\nB", "A,B,"),
        ("A\nB", "A B"),
        ("A\nB", "136 137"),
        ("A\nB", "ADH Locus 1\nADH #2"),
        ("A\nB", "Pop1\nPop2"),
        ("n2,", "n1,"),
        ("n2,", "a north bird  ,"),
        ("n2,", "0.5 15.0,"),
        ("n2,", "Pop 1,"),
        ("n2,", ","),
        (", ", ","),
        ("098102 ", "098102\n  "),
        ("0000", "0"),
        ("0000", "0200"),
    ],
)
def test_genepop_forms(read, old, new):
    samples, _ = read(GENEPOP.replace(old, new))
    assert alleles(samples) == EXPECTED
    assert len(samples[0].loci) == 2


def test_genepop_with_coordinates_and_one_animal_a_population(read):
    samples, _ = read("t\nA\nPop\n0.5 2, 0102\nPop\n1.5 2, 0202\n")
    assert [sample.name for sample in samples] == ["0.5 2", "1.5 2"]
    assert alleles(samples) == [[[[1, 2]]], [[[2, 2]]]]


def test_genepop_names_and_notices(read):
    text = "t\nA\nmt\nB\nPop\nx, 0100 01 001002\nPop\nx, 0101 02 002002\nPop Isle\ny, 0102 00 0\n"
    samples, notices = read(text, encoding="utf-16")
    assert [sample.name for sample in samples] == ["x (1)", "x (2)", "Isle"]
    assert samples[0].loci == ["A", "B"]
    assert samples[0].alleles.tolist() == [[[0, 0], [1, 2]]]
    assert [notice.code for notice in notices] == ["haploid_loci", "half_typed"]


@pytest.mark.parametrize(
    ("text", "old", "new", "row", "words"),
    [
        (GENEPOP, "098102", "98102", 5, "leading zeros"),
        (GENEPOP, "098098", "0909", 8, "4 digits"),
        (GENEPOP, "0000", "NA", 6, "not a genotype"),
        (GENEPOP, "0000", "-9", 6, "not a genotype"),
        (GENEPOP, "0000", "٠١٠٢", 6, "not a genotype"),
        (GENEPOP, " 0000", "\nNA", 7, "not a genotype"),
        (GENEPOP, " 0000", "", 6, "1 genotypes"),
        (GENEPOP, "0000", "0000 0101", 6, "3 genotypes"),
        (GENEPOP, "n2,", "n2", 6, "no comma"),
        (GENEPOP, "n2,", "Pop2", 6, "no comma"),
        (GENEPOP, "Title\n", "", 4, "Line 1 is a title"),
        (GENEPOP, "0202\n", "0202\nPop\n", 9, "no animal"),
        ("t\nA\nPop\na, 1002\nb, 2002\n", "", "", 4, "leading zeros"),
        (TABLE, "98,98", "98,9x", 4, "not an allele"),
        (TABLE, "98,98", "98,98.6", 4, "not an allele"),
        (TABLE, "98,98", "98,98098", 4, "not an allele"),
        (TABLE, "102,102,0,0", "102,0,0", 3, "cells"),
        (TABLE, "102,0,0", "102,0,0,7", 3, "header"),
        (TABLE, "n2,north", "n2,", 3, "empty"),
        (TABLE, "s1,", "Total,", 4, "summary"),
        (GENALEX, "2,3,2,2,1", "2,4,2,3,1", 1, "3 animals follow"),
        (GENALEX, "2,3,2,2,1", "2,3,2,1,2", 6, "labelled"),
        (GENALEX, "2,3,2,2,1", "1,3,2,2,1", 3, "A1"),
        (GENALEX, "2,3,2,2,1", "3,3,2,2,1", 3, "A1"),
        (GENALEX, "A,,B,", "A,C,B,D", 3, "haploid"),
        (VCF, "\t0/2", "", 4, "11 tab-separated"),
        (VCF, "0/2", "0/2\t0/1", 4, "13 tab-separated"),
        (VCF, "0/2", "0/3", 4, "ALT"),
        (VCF, "0/2", "0/1/1", 4, "one or two alleles"),
        (VCF, "0/2", "NA", 4, "not a genotype"),
        (VCF, "0/2", "", 4, "not a genotype"),
        (VCF, "\t20", "\t2e1", 4, "whole number"),
        (VCF, "GT:DP", "DP:GT", 3, "GT"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_malformed_row_is_an_error_with_its_line(read, text, old, new, row, words):
    (problem,) = problems(read, text.replace(old, new))
    assert problem.row == row and words in problem.message


def test_every_problem_is_reported_at_once(read):
    text = GENEPOP.replace("0102", "01x2").replace(" 0000", "").replace("0202", "NA")
    assert [(p.row, p.column) for p in problems(read, text)] == [(5, "B"), (6, None), (8, "B")]
    text = VCF.replace("1|1", "x|1").replace("0/2", "0/5")
    assert [(p.row, p.column) for p in problems(read, text)] == [(3, "b"), (4, "a")]


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (TABLE, ",", ";"),
        (TABLE, ",", "\t"),
        (TABLE, "id,", "Simulated birds\nid,"),
        (TABLE, "0,0", "NA,"),
        (TABLE, "0,0", "-9,-9"),
        (TABLE, "98,98", "98.0,098"),
        (TABLE, "98,98", "9.8E+01,９８"),
        (TABLE, "A_1,A_2,B_1,B_2", "Aa,Ab,B.a,B.b"),
        (TABLE, "A_1,A_2,B_1,B_2", "A,A.1,B,B"),
        (TABLE, "A_1,A_2,B_1,B_2", "A,,B,"),
        (TABLE, "A_1,A_2,B_1,B_2", "A allele 1,A allele 2,B,B_2"),
        (GENALEX, "", ""),
        (GENALEX, "2,3,2,2,1", "Project,birds\n2,3,2,2,1"),
        (GENALEX, "A,,B,", "A,A,B,B"),
        (GENALEX, "Title,,,north,south,", ",,,,,"),
    ],
    ids=lambda value: value[:12],
)
def test_table_forms(read, text, old, new):
    samples, _ = read(text.replace(old, new))
    assert alleles(samples) == EXPECTED
    assert [sample.name for sample in samples] == ["north", "south"]
    assert (samples[0].loci, samples[0].ids) == (["A", "B"], ["n1", "n2"])


def test_columns_in_any_order_and_no_ids(read):
    (sample,), (notice,) = read("A_1,B_2,B_1,C_1,A_2,C_2,pop\n1,4,3,5,2,6,x\n")
    assert (sample.loci, sample.ids) == (["A", "B", "C"], ["row 2"])
    assert sample.alleles.tolist() == [[[1, 2], [4, 3], [5, 6]]]
    assert notice.code == "genotype_ids"


def test_a_workbook_with_several_sheets(tmp_path):
    book, path = Workbook(), tmp_path / "genotypes.xlsx"
    book.active.append(["notes", "on", "the lab"])
    for name, allele in (("2019", 3), ("2020", 4)):
        sheet = book.create_sheet(name)
        sheet.append([None, "id", "A_1", "A_2"])
        sheet.append([None, "r1", 1, allele])
        book.save(path)
        assert alleles(read_genotypes(path, HowToRead(sheet=None if allele == 3 else name))[0]) == [
            [[[1, allele]]]
        ]
    with pytest.raises(InputError, match="2019 and 2020"):
        read_genotypes(path)


def test_columns_that_are_not_loci(read):
    samples, (notice,) = read("ring,mass,s_1,s_2\nr1,310,A,g\nr2,295,N,N\n")
    assert alleles(samples) == [[[[1, 3]], [[0, 0]]]]
    assert "mass" in notice.message
    (problem,) = problems(read, "id,A_1,A_2,B_1,C_1,C_2\nr1,1,2,3,4,5\n")
    assert problem.column == "B_1"
    assert "two columns a locus" in problems(read, "id,A,B\nr1,1/2,3/4\n")[0].message


@pytest.mark.parametrize("text", [TABLE, GENALEX], ids=["table", "genalex"])
def test_workbooks(tmp_path, text):
    book = Workbook()
    for line in text.replace("0,0", ",").splitlines():
        book.active.append([int(c) if c.isdigit() else c or None for c in line.split(",")])
    book.save(tmp_path / "genotypes.xlsx")
    assert alleles(read_genotypes(tmp_path / "genotypes.xlsx")[0]) == EXPECTED


def test_vcf_plain_and_gzipped(read, tmp_path):
    packed = tmp_path / "birds.vcf.gz"
    packed.write_bytes(gzip.compress(VCF.encode()))
    for (sample,), notices in (read(VCF, "birds.vcf"), read_genotypes(packed)):
        assert (sample.name, sample.ids) == ("birds", ["a", "b", "c"])
        assert (sample.loci, sample.chromosomes) == (["rs1", "2:20"], ["1", "2"])
        assert sample.alleles.tolist() == [[[1, 2], [1, 3]], [[2, 2], [0, 0]], [[0, 0], [1, 1]]]
        assert [notice.code for notice in notices] == ["filtered_variants", "haploid_loci"]
    packed.write_bytes(packed.read_bytes()[:-20])
    with pytest.raises(InputError, match="cut short"):
        read_genotypes(packed)


def test_chromosome_table(tmp_path):
    genotypes, places = tmp_path / "birds.gen", tmp_path / "map.csv"
    genotypes.write_text(GENEPOP)
    for text in ("Locus,Chromosome\nB,Z\nA,1\n", "1 A\nZ B\n"):
        places.write_text(text)
        assert read_genotypes(genotypes, HowToRead(places))[0][1].chromosomes == ["1", "Z"]
    places.write_text("locus,chromosome\nA,1\n")
    with pytest.raises(InputError, match="no chromosome for B"):
        read_genotypes(genotypes, HowToRead(places))


@pytest.mark.parametrize("text", [GENEPOP, TABLE, GENALEX, VCF], ids=lambda text: text[:5])
def test_files_past_the_limit_are_thinned(read, monkeypatch, text):
    monkeypatch.setattr(genotype_samples, "MOST_LOCI", 1)
    samples, notices = read(text)
    assert len(samples[0].loci) == 1 and any("at random" in each.message for each in notices)
