message(WARNING "This build uses this machine's instructions. For a portable package, run scripts/package.")
