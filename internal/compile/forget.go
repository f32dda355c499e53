package compile

// Forget drops the code that is kept only in case eval meets its form again.
func (compiler *Compiler) Forget() { compiler.cache = evalCache{epoch: compiler.cache.epoch} }
