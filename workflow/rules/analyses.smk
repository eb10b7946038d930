# The rules of the analyses are made from neflow.analyses.registry, which says for each one what
# it needs and makes, and which job runs it.
ID = "[a-z0-9_]+"
SUBJECTS = {"population": "{population}", "study": "{study}", "run": ""}
# A study's jobs are the last that the report waits for, so they go first, the longest in front.
# The replication fills idle cores.
PRIORITIES = {"{study}": 1, "": -1}


rule draw_design:
    """A Sobol' design, named by its base sample, dimensions and seed."""
    input:
        inputs(DESIGN, "{design}"),
    output:
        PLACES.done(key_of(DESIGN, "{design}")),
    log:
        PLACES.log(key_of(DESIGN, "{design}")),
    wildcard_constraints:
        design=r"\d+-\d+-\d+",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(DESIGN),
        runtime=minutes(DESIGN),
    params:
        command=command(DESIGN, "{design}"),
    shell:
        "{params.command}"


# Each job, with the wildcards that it runs for.
JOBS = {each.job: SUBJECTS[each.scope] for each in ANALYSES}
JOBS |= {each.parts.job: "{population}.{part}" for each in ANALYSES if each.parts}

for job, subject in JOBS.items():
    products = PLACES.of_analyses(job, subject, RUN.switches.on)

    rule:
        name:
            job.rule
        input:
            inputs(job, subject),
        output:
            done=PLACES.done(key_of(job, subject)),
            tables=published(products.tables.values()),
            figures=figures(products, subject or "papers"),
            documents=published(products.others),
        log:
            PLACES.log(key_of(job, subject)),
        wildcard_constraints:
            population=ID,
            study=ID,
            part=r"\d+",
        priority: PRIORITIES.get(subject, 0) * job.minutes
        localrule: job.local
        conda:
            ENVIRONMENT
        resources:
            mem_mb=memory(job),
            runtime=minutes(job),
        params:
            command=command(job, subject),
        shell:
            "{params.command}"
