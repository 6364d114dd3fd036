! The module that programs use. The others are its parts, and may change.
module quadrec
  use quadrec_callbacks, only: quadrec_function, quadrec_integrand, quadrec_progress
  use quadrec_nested
  use quadrec_one_dimension
  use quadrec_results
  use quadrec_sweeps
  use quadrec_transforms
  implicit none
  public
  private :: c_result, from_c, to_c, refusal
end module quadrec
