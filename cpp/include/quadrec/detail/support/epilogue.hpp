// Gives back the macros that prologue.hpp set aside.
#pragma pop_macro("I")
#pragma pop_macro("complex")
#pragma pop_macro("far")
#pragma pop_macro("interface")
#pragma pop_macro("max")
#pragma pop_macro("min")
#pragma pop_macro("near")
#pragma pop_macro("small")
