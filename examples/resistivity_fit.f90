! Fits a model that holds an integral in three ways, and prints what each one finds and costs.
! Given the name of a file, it also writes there the data, the curves and the rule's nodes, for a plot.
program resistivity_fit
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec, only: quadrec_result
  use resistivity_model
  implicit none
  type(from_nothing) :: plain
  type(from_last_mesh) :: warm
  type(by_rule) :: tailored
  type(quadrec_result) :: making
  real(real64) :: rho(size(temperatures)), found(4, 3)

  rho = measured()
  tailored%rule = made_rule()
  if (.not. tailored%rule%converged()) error stop tailored%rule%message()

  print '(a18, 4a10, 2a11)', '', 'rho0', 'A', 'theta', 'n', 'integrals', 'calls'
  print '(a18, 4f10.4)', 'truth', truth
  call fit('integrate', plain, found(:, 1))
  call fit('an integrator', warm, found(:, 2))
  call fit('a tailored rule', tailored, found(:, 3))
  making = tailored%rule%result()
  print '(a, i0, a, i0, a)', 'The rule has ', tailored%rule%size(), ' nodes, and took ', making%evaluations, ' calls to make.'

  if (any(abs(found/spread(found(:, 1), 2, 3) - 1) > 1d-4)) error stop 'the fits differ'
  if (any(abs(found(:, 1)/truth - 1) > 0.03d0)) error stop 'the fit is far from the truth'
  print '(a)', 'The fits agree, and are within 3% of the truth.'
  if (command_argument_count() > 0) call write_for_a_plot()

contains

  subroutine fit(name, way, parameters)
    character(*), intent(in) :: name
    class(method), intent(inout) :: way
    real(real64), intent(out) :: parameters(4)
    parameters = fitted(way, rho)
    print '(a18, 4f10.4, 2i11)', name, parameters, way%integrals, way%calls
  end subroutine fit

  subroutine write_for_a_plot()
    real(real64) :: first(size(rho)), last(size(rho))
    character(4096) :: path
    integer :: unit, i

    first = resistivities(plain, guess)
    last = resistivities(plain, found(:, 3))
    call get_command_argument(1, path)
    open (newunit=unit, file=path, action='write', status='replace')
    write (unit, '(i0)') size(rho)
    write (unit, '(4es16.8)') (temperatures(i), rho(i), first(i), last(i), i=1, size(rho))
    write (unit, '(es16.8)') tailored%rule%nodes()
    close (unit)
  end subroutine write_for_a_plot
end program resistivity_fit
