"""The classical models: the blade as a beam, the disk alone and the shrouded ring."""
