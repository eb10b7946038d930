rule draw_overview:
    """Ne/N and Ne of all populations, 60 to a figure."""
    input:
        inputs(OVERVIEW, "{figure}"),
    output:
        done=PLACES.done(key_of(OVERVIEW, "{figure}")),
        figures=figures(PLACES.of_overview("{figure}"), "overview"),
    log:
        PLACES.log(key_of(OVERVIEW, "{figure}")),
    wildcard_constraints:
        figure=r"ne_over_n(_\d+)?",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(OVERVIEW),
        runtime=minutes(OVERVIEW),
    params:
        command=command(OVERVIEW, "{figure}"),
    shell:
        "{params.command}"


rule collect_results:
    """The main tables for all populations together."""
    input:
        inputs(COLLECT),
        # These can start before the inputs have been read.
        early=[PLACES.done(job.rule) for job in RUN.early_jobs],
    output:
        done=PLACES.done(COLLECT.rule),
        tables=published(RUN.collected(COLLECT).tables.values(), "table", category="Tables"),
    log:
        PLACES.log(key_of(COLLECT)),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(COLLECT),
        runtime=minutes(COLLECT),
    params:
        command=command(COLLECT),
    shell:
        "{params.command}"


rule collect_other_tables:
    """The tables of the analyses that `core` leaves out."""
    input:
        inputs(COLLECT_REST),
    output:
        done=PLACES.done(COLLECT_REST.rule),
        tables=published(RUN.collected(COLLECT_REST).tables.values(), "table", category="Tables"),
    log:
        PLACES.log(key_of(COLLECT_REST)),
    priority: -1  # The report and the workbook take longer, so they start first.
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(COLLECT_REST),
        runtime=minutes(COLLECT_REST),
    params:
        command=command(COLLECT_REST),
    shell:
        "{params.command}"


rule write_report:
    """The report and the record of the run."""
    input:
        inputs(REPORT),
    output:
        done=PLACES.done(REPORT.rule),
        page=published([PLACES.root / PAGE], "page", category="Report"),
        record=published([PLACES.root / RECORD]),
    log:
        PLACES.log(key_of(REPORT)),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(REPORT),
        runtime=minutes(REPORT),
    params:
        command=command(REPORT),
    shell:
        "{params.command}"


rule write_workbook:
    """Every table as a sheet, with a dictionary of their columns."""
    input:
        inputs(SHEETS),
    output:
        done=PLACES.done(SHEETS.rule),
        workbook=published(PLACES.of_workbook().paths, "workbook", category="Report"),
    log:
        PLACES.log(key_of(SHEETS)),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(SHEETS),
        runtime=minutes(SHEETS),
    params:
        command=command(SHEETS),
    shell:
        "{params.command}"
