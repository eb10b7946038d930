checkpoint read_inputs:
    """Read and validate every table, and find the populations."""
    input:
        inputs(READ),
    output:
        plan=PLACES.plan,
    log:
        PLACES.log(key_of(READ)),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(READ),
        runtime=minutes(READ),
    params:
        command=command(READ),
    shell:
        "{params.command}"
