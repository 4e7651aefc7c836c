// Compiles the AssemblyScript kernels into a module that any bundler or worker can import.
