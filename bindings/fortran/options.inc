! The optional arguments that every integrator takes. Include it after the other declarations.
    class(*), intent(in), optional :: abs_tol, rel_tol, max_evaluations, resolution
    logical, intent(in), optional :: explore
    real(real64), intent(in), optional :: break_points(:)
    integer(c_int), optional, target :: stop_flag  ! no intent: the integrand sets it during the call
    type(job), target :: work

    call prepare(work, abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore)
