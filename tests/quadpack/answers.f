C     Every routine on an integral with a known value.
      implicit double precision (a-h,o-z)
      parameter (l = 200)
      dimension w(4*l+600), iw(4*l), p(4), v(9), iv(9), cm(21,25)
      external fbell, fexp, fmroot, fone, fpeak, fquart, froot, fsin10,
     &    fsin14, fslow, ftwo, fwavy

      tol = sqrt(d1mach(4))
      pi = 4*atan(1d0)
      p(1) = 2d0/3
      p(2) = 1d0/7

      do 10 key = 0, 7
        call dqag(fwavy,0d0,1d0,0d0,tol,key,r,e,n,ier,l,4*l,last,iw,w)
        call right('QAG by KEY', r, e, ier, 2/sqrt(3d0), tol)
   10 continue
      call dqag(fwavy,1d0,0d0,0d0,tol,6,r,e,n,ier,l,4*l,last,iw,w)
      call right('QAG', r, e, ier, -2/sqrt(3d0), tol)
      call lists('QAG',1d0,0d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqage(fwavy,1d0,0d0,0d0,tol,6,l,r,e,n,ier,w,w(l+1),w(2*l+1),
     &    w(3*l+1),iw,last)
      call right('QAGE', r, e, ier, -2/sqrt(3d0), tol)
      call lists('QAGE',1d0,0d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)

      call dqags(froot,0d0,1d0,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call right('QAGS', r, e, ier, 2d0, tol)
      call lists('QAGS',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqagse(froot,0d0,1d0,0d0,tol,l,r,e,n,ier,w,w(l+1),w(2*l+1),
     &    w(3*l+1),iw,last)
      call right('QAGSE', r, e, ier, 2d0, tol)
      call lists('QAGSE',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)

      call dqagi(fmroot,0d0,1,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call right('QAGI', r, e, ier, 2d0, tol)
      call lists('QAGI',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqagie(fmroot,0d0,1,0d0,tol,l,r,e,n,ier,w,w(l+1),w(2*l+1),
     &    w(3*l+1),iw,last)
      call right('QAGIE', r, e, ier, 2d0, tol)
      call lists('QAGIE',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)

      call dqagi(fbell,7d0,2,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call right('QAGI', r, e, ier, sqrt(pi), tol)
      call lists('QAGI',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqagie(fbell,7d0,2,0d0,tol,l,r,e,n,ier,w,w(l+1),w(2*l+1),
     &    w(3*l+1),iw,last)
      call right('QAGIE', r, e, ier, sqrt(pi), tol)
      call lists('QAGIE',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)

      call dqagi(fbell,0d0,-1,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call right('QAGI', r, e, ier, sqrt(pi)/2, tol)
      call lists('QAGI',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqagie(fbell,0d0,-1,0d0,tol,l,r,e,n,ier,w,w(l+1),w(2*l+1),
     &    w(3*l+1),iw,last)
      call right('QAGIE', r, e, ier, sqrt(pi)/2, tol)
      call lists('QAGIE',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)

      exact = ((1d0/7)**0.75d0 + (6d0/7)**0.75d0)/0.75d0
      exact = exact + 2*(sqrt(2d0/3) + sqrt(1d0/3))
      call dqagp(ftwo,0d0,1d0,4,p,0d0,tol,r,e,n,ier,2*l+4,4*l+4,last,iw,
     &    w)
      call right('QAGP', r, e, ier, exact, tol)
      call lists('QAGP',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqagpe(ftwo,0d0,1d0,4,p,0d0,tol,l,r,e,n,ier,w,w(l+1),
     &    w(2*l+1),w(3*l+1),v,iw,iw(l+1),iv,last)
      call right('QAGPE', r, e, ier, exact, tol)
      call lists('QAGPE',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)

      call check('PTS', v(1).eq.0 .and. v(2).eq.p(2) .and.
     &    v(4).eq.1 .and. w(4*l+3).eq.p(1))
      exact = 2d0**26/6435
      call dqawo(fsin14,0d0,pi,1d0,2,0d0,tol,r,e,n,ier,2*l,21,4*l+525,
     &    last,iw,w)
      call right('QAWO', r, e, ier, exact, tol)
      call lists('QAWO',0d0,pi,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqawoe(fsin14,0d0,pi,1d0,2,0d0,tol,l,1,21,r,e,n,ier,last,w,
     &    w(l+1),w(2*l+1),w(3*l+1),iw,iw(l+1),mom,cm)
      call right('QAWOE', r, e, ier, exact, tol)
      call lists('QAWOE',0d0,pi,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)

C     pi sin(5) J0(5)
      exact = pi*sin(5d0)*(-0.177596771314338304d0)
      call dqaws(fsin10,0d0,1d0,-0.5d0,-0.5d0,1,0d0,tol,r,e,n,ier,l,4*l,
     &    last,iw,w)
      call right('QAWS', r, e, ier, exact, tol)
      call lists('QAWS',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),
     &    w(3*l+1),iw)
      call dqawse(fsin10,0d0,1d0,-0.5d0,-0.5d0,1,0d0,tol,l,r,e,n,ier,w,
     &    w(l+1),w(2*l+1),w(3*l+1),iw,last)
      call right('QAWSE', r, e, ier, exact, tol)
      call lists('QAWSE',0d0,1d0,r,l,last,w,w(l+1),
     &    w(2*l+1),w(3*l+1),iw)

      call dqaws(fone,0d0,1d0,0d0,0d0,4,0d0,tol,r,e,n,ier,l,4*l,last,iw,
     &    w)
      call right('QAWS', r, e, ier, 2-pi*pi/6, tol)
      call lists('QAWS',0d0,1d0,r,l,last,w,w(l+1),w(2*l+1),
     &    w(3*l+1),iw)
      call dqawse(fone,0d0,1d0,0d0,0d0,4,0d0,tol,l,r,e,n,ier,w,w(l+1),
     &    w(2*l+1),w(3*l+1),iw,last)
      call right('QAWSE', r, e, ier, 2-pi*pi/6, tol)
      call lists('QAWSE',0d0,1d0,r,l,last,w,w(l+1),
     &    w(2*l+1),w(3*l+1),iw)

      exact = -(log(3d0) + 100*atan(100d0))/0.2501d0
      call dqawc(fpeak,-1d0,1d0,0.5d0,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call right('QAWC', r, e, ier, exact, tol)
      call lists('QAWC',-1d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),iw)
      call dqawce(fpeak,-1d0,1d0,0.5d0,0d0,tol,l,r,e,n,ier,w,w(l+1),
     &    w(2*l+1),w(3*l+1),iw,last)
      call right('QAWCE', r, e, ier, exact, tol)
      call lists('QAWCE',-1d0,1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),
     &    iw)

      exact = sqrt(29*pi) - sqrt(21*pi)
      call dqawf(fslow,0d0,8d0,2,1d-3,r,e,n,ier,50,lst,2*l+50,21,
     &    4*l+625,iw,w)
      call right('QAWF', r, e, ier, exact, 1d-3/exact)
      call check('its cycles', lst.eq.1 .and. w(1).eq.r .and.
     &    w(51).eq.e .and. iw(1).eq.0)
      call dqawfe(fexp,1d0,0d0,1,tol,9,l,21,r,e,n,ier,v,p,iv,lst,w,
     &    w(l+1),w(2*l+1),w(3*l+1),iw,iw(l+1),cm)
      call right('QAWFE', r, e, ier, exp(-1d0), tol*exp(1d0))
      call dqng(fquart,0d0,1d0,0d0,tol,r,e,n,ier)
      call right('QNG', r, e, ier, log(3d0)/4 + pi/sqrt(48d0), tol)
      call dqng(fsin10,9d0,0d0,0d0,tol*10,r,e,n,ier)
      call right('QNG, 87 points', r, e, ier, (cos(90d0)-1)/10, tol*10)

      exact = 1 - exp(-1d0)
      call dqk15(fexp,1d0,0d0,r,e,ra,rs)
      call right('QK15', -r, e, 0, exact, tol)
      call check('RESABS', abs(ra+r).le.e .and. abs(rs-0.156d0).lt.1d-2)
      call dqk21(fexp,1d0,0d0,r,e,ra,rs)
      call right('QK21', -r, e, 0, exact, tol)
      call check('RESABS', abs(ra+r).le.e .and. abs(rs-0.156d0).lt.1d-2)
      call dqk31(fexp,1d0,0d0,r,e,ra,rs)
      call right('QK31', -r, e, 0, exact, tol)
      call check('RESABS', abs(ra+r).le.e .and. abs(rs-0.156d0).lt.1d-2)
      call dqk41(fexp,1d0,0d0,r,e,ra,rs)
      call right('QK41', -r, e, 0, exact, tol)
      call check('RESABS', abs(ra+r).le.e .and. abs(rs-0.156d0).lt.1d-2)
      call dqk51(fexp,1d0,0d0,r,e,ra,rs)
      call right('QK51', -r, e, 0, exact, tol)
      call check('RESABS', abs(ra+r).le.e .and. abs(rs-0.156d0).lt.1d-2)
      call dqk61(fexp,1d0,0d0,r,e,ra,rs)
      call right('QK61', -r, e, 0, exact, tol)
      call check('RESABS', abs(ra+r).le.e .and. abs(rs-0.156d0).lt.1d-2)
      call dqk15i(fbell,0d0,2,0.5d0,1d0,r,e,ra,rs)
      call right('QK15I', r, e, 0, sqrt(pi)*erf(1d0), 1d-3)
      call check('GAUSS', abs(dgauss(froot,1d0,0d0,tol)+2) .le. 3*tol)
      err = -tol
      call dgaus8(fsin10,0d0,pi/5,err,r,ier)
      call check('GAUS8', ier.eq.1 .and. abs(r).le.tol .and.
     &    err.ge.0 .and. err.le.tol)
      call dgaus8(fexp,0d0,1d0,1d-30,r,ier)
      call right('GAUS8, finest', r, 64*d1mach(4), ier-1, exact, tol)
      call dgaus8(fexp,1d0,1+d1mach(4),tol,r,ier)
      call check('GAUS8, close limits', ier.eq.-1 .and. r.eq.0)

      call check('machine', d1mach(1).eq.tiny(r) .and.
     &    d1mach(2).eq.huge(r) .and. 2*d1mach(3).eq.epsilon(r))
      call check('log 2', abs(10**d1mach(5)-2) .lt. tol)
      call check('I1MACH', i1mach(2).eq.6 .and.
     &    i1mach(9).eq.huge(n) .and. i1mach(16).eq.1024)
      end
